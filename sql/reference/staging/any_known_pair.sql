-- The pairs that any complexes or interactions source has.
-- snapshot: no
create view any_known_pair as
select distinct
    protein_a,
    protein_b,
    -- Always true, so that a left join tells known pairs from others.
    true as is_known
from known_pair
