-- The contrasts whose conditions both have maps.
create view spatial_contrast as
select
    contrast,
    -- The condition that is compared.
    test,
    -- The condition that it is compared with.
    control,
    -- Whether their replicates are pairs.
    paired
from contrast
where test in (select condition from spatial_condition) and control in (select condition from spatial_condition)
