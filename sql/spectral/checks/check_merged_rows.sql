-- Isoforms are meant to add up. The very same identifier twice suggests several samples in one column.
with repeated as (
    select file_id, protein_id, max(line) as line, count(*) > count(distinct identifier) as is_written_twice
    from input_count join identifier using (identifier)
    where spectral_count is not null
    group by file_id, position, protein_id
    having count(*) > 1
)
select
    file_id,
    min(line) as line,
    if(is_written_twice, 'warning', 'info') as level,
    format(
        if(is_written_twice,
            'Identifiers that stand in several rows of one sample had their counts added up: {:,} ({}). '
            || 'Are these rows of different samples?',
            'Proteins with several isoforms or spellings had their counts added up: {:,} ({}).'),
        count(distinct protein_id), examples(protein_id)
    ) as message
from repeated
group by file_id, is_written_twice
