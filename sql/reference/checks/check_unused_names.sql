-- Names in lists and marker sets that lead to no protein.
with listed as (
    select file_id, line, identifier from input_location
    union all
    select file_id, line, identifier from input_count where spectral_count is null
)
select
    file_id,
    min(line) as line,
    'warning' as level,
    format(
        if(resolved_by = 'symbol',
            'Gene symbols of several proteins were left out: {:,} ({}). Write their loci instead.',
            'Words that are no identifier and no known symbol were left out: {:,} ({}).'),
        count(distinct identifier), examples(identifier)
    ) as message
from listed join listed_identifier using (identifier)
where protein_id is null
group by file_id, resolved_by
