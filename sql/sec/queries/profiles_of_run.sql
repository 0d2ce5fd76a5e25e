-- The profiles of one run, with their monomers' masses.
select protein_id, intensities, coalesce(mass_da, 'nan'::double) as mass_da
from sec_profile join sec_protein using (run, protein_id)
where run = $run order by protein_id
