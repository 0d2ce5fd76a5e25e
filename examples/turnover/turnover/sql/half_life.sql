-- The time in which half of each protein is degraded.
create view half_life as
select
    source,
    protein_id,
    -- The half-life in hours; NULL for a protein that does not decay.
    case when rate > 0 then ln(2) / rate end as half_life_h
from decay_rate
