with repeated as (
    select file_id, protein_id, max(line) as line
    from input_count join identifier using (identifier)
    where spectral_count is not null
    group by file_id, position, protein_id
    having count(*) > 1
)
select
    file_id,
    min(line) as line,
    'info' as level,
    format('Proteins with several rows had their counts added up: {:,} ({}).',
        count(distinct protein_id), examples(protein_id)) as message
from repeated
group by file_id
