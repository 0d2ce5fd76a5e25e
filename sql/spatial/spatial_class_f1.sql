-- The classifier on the held-out markers of each class.
create view spatial_class_f1 as
with called as (
    select dataset, best_class as class, sum(n_markers) as n_called from spatial_confusion group by dataset, best_class
),
truly as (
    select dataset, class, sum(n_markers) as n_true, coalesce(sum(n_markers) filter (class = best_class), 0) as n_right
    from spatial_confusion group by dataset, class
)
select
    dataset,
    class,
    -- Its markers with values.
    n_true::bigint as n_markers,
    -- The share that is right of the markers put in this class.
    n_right / n_called as precision,
    -- The share of its markers that is put in it.
    n_right / n_true as recall,
    -- The harmonic mean of precision and recall.
    2 * n_right / (n_true + coalesce(n_called, 0)) as f1
from truly left join called using (dataset, class)
