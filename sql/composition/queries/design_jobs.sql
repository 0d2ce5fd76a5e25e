-- Each source that has a design, and whether its conditions are to come from there.
select source, min(file_id) as file_id, source not in (select source from condition_pattern) as needs_condition
from source_file semi join input_design using (file_id) group by source order by source
