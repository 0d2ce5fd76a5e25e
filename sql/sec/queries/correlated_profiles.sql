-- The profiles of one run that are correlated, each with the last fraction of its window.
select
    protein_id, intensities, apex_fraction,
    coalesce(expected_fraction, last_fraction) as window_end
from sec_protein join sec_profile using (run, protein_id) join sec_run using (run)
where run = $run and is_correlated
order by protein_id
