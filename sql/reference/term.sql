-- The terms of each annotations source.
create view term as
select source, term, arg_min(name, (file_id, line)) as term_name
from input_term join source_file using (file_id)
group by source, term
