-- The contrasts whose conditions both have SEC runs.
-- snapshot: no
create view sec_contrast as
select
    contrast,
    -- The condition that is compared.
    test,
    -- The condition that it is compared with.
    control
from contrast
where test in (select condition from sec_run) and control in (select condition from sec_run)
