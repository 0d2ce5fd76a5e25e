insert into sample by name
select
    row_number() over (order by file_id, position) as sample_id,
    source,
    distinct_name(name, file_name, count(*) over (partition by source, name)) as sample,
    kind,
    file_id,
    position
from input_sample join source_file using (file_id)
order by sample_id
