-- The mean profile of each class in use.
create view spatial_class_profile as
with cell as (
    select dataset, marker_class as class, row_number, unnest(profile) as value, unnest(generate_series(1, len(profile))) as fraction_number
    from spatial_profile where is_marker
),
summed as (
    select
        dataset, class, fraction_number, count(value) as n_markers,
        ordered_sum(value) / nullif(count(value), 0) as mean, stddev_samp(value order by row_number) as sd
    from cell group by dataset, class, fraction_number
)
select
    dataset,
    class,
    fraction_number,
    -- The fraction's header.
    header,
    -- The markers with a value in the fraction.
    n_markers,
    -- The mean of the markers' values.
    mean,
    -- The standard deviation of the markers' values.
    sd
from summed join spatial_fraction using (dataset, fraction_number)
