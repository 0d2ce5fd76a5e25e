-- QSep: the mean distance between each two classes of a map, and that over the reference class's own.
create view qsep as
with within_class as (
    select dataset, reference, raw as own_distance from class_distance where reference = other
)
select
    dataset,
    reference,
    other,
    -- The mean Euclidean distance between their markers; within one class, without a marker's to itself.
    raw,
    -- raw over the reference class's own. Above 1 the other class lies apart.
    raw / nullif(own_distance, 0) as normalised,
    -- The pairs of markers that share a fraction, and so have a distance.
    n_pairs
from class_distance join within_class using (dataset, reference)
