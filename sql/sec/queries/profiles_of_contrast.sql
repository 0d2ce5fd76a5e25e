-- The elution profiles in the runs of one contrast.
select protein_id, run, intensities
from sec_contrast join sec_run on condition in (test, control) join sec_profile using (run)
where contrast = $contrast order by protein_id, run
