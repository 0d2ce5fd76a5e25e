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
    -- The class's markers.
    n_markers,
    -- The mean distance among the class's markers.
    raw as within_distance,
    -- The median of the normalised distances from the class to the others.
    quartiles[2] as median_qsep,
    -- The lower quartile of the class's normalised distances.
    quartiles[1] as q1_qsep,
    -- The upper quartile of the class's normalised distances.
    quartiles[3] as q3_qsep,
    -- The class that lies nearest.
    nearest_class,
    -- The normalised distance to nearest_class.
    nearest_qsep,
    -- The map's median QSep with this class left out.
    median_without as median_qsep_without,
    -- median_qsep_without less the map's median QSep. Above 0, the class holds the score down.
    median_without - of_map as change_without
from of_class join without_class using (dataset, class) join own using (dataset, class) join spatial_class using (dataset, class)
