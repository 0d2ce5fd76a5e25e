-- What is known of one source's samples. Where it has several files, the file is a factor too.
with of_files as (
    select sample, 'file' as factor, file_name as value from sample join source_file using (source, file_id)
    where source = $source qualify count(distinct file_id) over () > 1
)
select sample, factor, value from sample_design anti join of_files using (factor) where source = $source
union all
from of_files
order by all
