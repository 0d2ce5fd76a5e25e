-- The profiles of all runs.
select run, min_points, protein_id, intensities
from sec_profile join sec_rule using (run)
order by run, protein_id
