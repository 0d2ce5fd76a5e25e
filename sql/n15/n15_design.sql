-- The 15N runs of each contrast.
create view n15_design as
select
    contrast,
    run,
    case when light_condition = test then 1 else -1 end as direction
from contrast
join n15_rule on (light_condition = test and heavy_condition = control) or (light_condition = control and heavy_condition = test)
