-- The profiles of the proteins that are measured in one condition.
select protein_id, run, intensities, coalesce(mass_da, 'nan'::double) as mass_da
from sec_profile join sec_protein using (run, protein_id) join sec_run using (run)
semi join sec_measured_protein using (condition, protein_id)
where condition = $condition order by protein_id, run
