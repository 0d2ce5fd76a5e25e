insert into numbered_profile by name
select row_number() over (order by file_id, protein_id) as profile_number, run, protein_id
from sec_protein join sec_run using (run)
where is_correlated
order by profile_number
