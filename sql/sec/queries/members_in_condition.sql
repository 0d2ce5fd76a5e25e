-- The members of known complexes that are measured in one condition.
select source, complex, protein_id, coalesce(subunit, protein_id) as subunit, copies
from known_complex_member join sec_measured_protein using (protein_id)
where condition = $condition order by source, complex, protein_id
