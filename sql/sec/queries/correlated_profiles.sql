-- The profiles of one run that are correlated, each with the last fraction of its window.
select profile_number, intensities, apex_fraction, window_end
from numbered_profile join sec_profile using (run, protein_id)
where run = $run
order by profile_number
