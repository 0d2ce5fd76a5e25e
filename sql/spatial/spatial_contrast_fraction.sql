-- The fractions of each replicate in a contrast of maps.
create view spatial_contrast_fraction as
select
    contrast,
    condition,
    -- The map's name, followed by its pattern where the source has `replicates`.
    replicate,
    -- Its place among the condition's replicates, from 1. Pairs have the same.
    replicate_number,
    dataset,
    -- The fraction's place in the replicate, from 1.
    unnest(generate_series(1, len(headers))) as fraction_number,
    -- The fraction's header.
    unnest(headers) as header
from spatial_contrast_replicate
