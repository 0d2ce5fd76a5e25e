-- The profiles of one run that are correlated, each with the last fraction of its window.
select
    profile_number, intensities, apex_fraction,
    coalesce(expected_fraction, last_fraction) as window_end
from numbered_profile join sec_protein using (run, protein_id) join sec_profile using (run, protein_id) join sec_run using (run)
where run = $run
order by profile_number
