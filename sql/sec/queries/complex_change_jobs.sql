-- The changes of members are combined for each contrast with p-values, and each source of complexes.
select distinct contrast, source
from sec_elution_change join known_complex_member using (protein_id)
where p_value is not null order by all
