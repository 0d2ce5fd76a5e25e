-- The size and resolution of each map, ranked among those of the store.
create view spatial_resolution as
with size as (
    select
        dataset, count(*) as n_proteins, count(*) filter (is_marker) as n_markers,
        count(distinct marker_class) filter (is_marker) as n_classes, sum(len(profile) - n_values) as n_missing
    from spatial_profile group by dataset
),
variance as (
    select
        dataset,
        max(variance_pct) filter (method = 'PCA' and component = 1) as pc1_pct,
        max(variance_pct) filter (method = 'PCA' and component = 2) as pc2_pct
    from spatial_variance group by dataset
),
score as (
    select dataset, quantile_cont(normalised, [0.25, 0.5, 0.75]) as quartiles
    from qsep where reference != other and normalised is not null group by dataset
),
ranked as (
    select *, rank() over (order by quartiles[2] desc) as qsep_rank, count(*) over () as n_ranked from score
)
select
    dataset,
    -- Its rows.
    n_proteins,
    -- Its fractions.
    n_fractions,
    -- The classes with enough markers.
    n_classes,
    -- The variance along the first principal component, in percent.
    pc1_pct,
    -- The variance along the second principal component, in percent.
    pc2_pct,
    -- The map's score: the median of the normalised distances between different classes.
    quartiles[2] as median_qsep,
    -- The lower quartile of the normalised distances between different classes.
    quartiles[1] as q1_qsep,
    -- The upper quartile of the normalised distances between different classes.
    quartiles[3] as q3_qsep,
    -- Its place by median QSep, from 1 for the best resolved. Maps with other classes are not quite comparable.
    qsep_rank,
    -- The maps that have a score.
    n_ranked,
    -- The markers of the classes in use.
    n_markers,
    -- Its missing values.
    n_missing::bigint as n_missing,
    source
from size join spatial_dataset using (dataset) left join variance using (dataset) left join ranked using (dataset)
