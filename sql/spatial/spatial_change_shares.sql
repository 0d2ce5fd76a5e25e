-- The profile in each replicate of each row of spatial_change as text, to draw it.
create view spatial_change_shares as
select
    contrast,
    -- The row of spatial_change.
    row_number,
    condition,
    -- The replicate, as in spatial_contrast_fraction.
    replicate_number,
    -- Each fraction's share of the signal in ten-thousandths, parted by spaces. A missing value is NA.
    array_to_string(
        list_transform(shares, lambda each: coalesce(try_cast(round(10000 * each) as bigint)::varchar, 'NA')), ' '
    ) as profile
from spatial_change_profile
