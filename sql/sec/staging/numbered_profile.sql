insert into numbered_profile by name
select
    row_number() over (order by file_id, protein_id) as profile_number, run, protein_id, apex_fraction,
    coalesce(expected_fraction, last_fraction) as window_end, coalesce(slope > 0, false) as is_heavy_last
from sec_protein join sec_run using (run)
where is_correlated
order by profile_number
