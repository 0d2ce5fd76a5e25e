-- How well each class is resolved, and how much of its map's score hangs on it.
create view qsep_class as
with between_classes as (
    from qsep where reference != other
),
of_class as (
    select
        dataset, reference as class,
        quantile_cont(normalised, [0.25, 0.5, 0.75]) as quartiles,
        arg_min(other, (raw, other)) filter (raw is not null) as nearest_class,
        min(normalised) as nearest_qsep
    from between_classes group by dataset, reference
),
without_class as (
    select dataset, class, median(normalised) filter (class not in (reference, other)) as median_without, median(normalised) as of_map
    from of_class join between_classes using (dataset)
    group by dataset, class
),
own as (
    select dataset, reference as class, raw from qsep where reference = other
)
select
    dataset,
    class,
    -- Its markers.
    n_markers,
    -- The mean distance among them.
    raw as within_distance,
    -- The median of the normalised distances from it to the other classes.
    quartiles[2] as median_qsep,
    -- Their lower quartile.
    quartiles[1] as q1_qsep,
    -- Their upper quartile.
    quartiles[3] as q3_qsep,
    -- The class that lies nearest.
    nearest_class,
    -- The normalised distance to that one.
    nearest_qsep,
    -- The map's median QSep with this class left out.
    median_without as median_qsep_without,
    -- That less the map's own. Above 0, the class holds the score down.
    median_without - of_map as change_without
from of_class join without_class using (dataset, class) join own using (dataset, class) join spatial_class using (dataset, class)
