select
    file_id,
    'info' as level,
    format('Other files of the source have samples of the same name, so these are called {}.',
        examples(sample)) as message
from sample join input_sample using (file_id, position)
where sample != name
group by file_id
