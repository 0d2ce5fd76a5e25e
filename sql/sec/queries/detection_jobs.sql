-- Complexes are looked for in each condition that has a member of one.
select distinct condition, setting_number('call_fdr') as fdr, setting_number('seed')::integer as seed
from sec_measured_protein semi join known_complex_member using (protein_id)
order by condition
