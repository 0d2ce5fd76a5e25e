insert into sec_profile by name
select run, protein_id, intensities, identifier, file_id, line
from input_elution join identifier using (identifier) join sec_run using (file_id)
qualify row_number() over (partition by run, protein_id order by list_sum(intensities) desc, identifier, line) = 1
order by run, protein_id
