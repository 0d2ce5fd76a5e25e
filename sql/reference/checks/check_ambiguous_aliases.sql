select
    file_id,
    min(line) as line,
    if(is_unused, 'warning', 'info') as level,
    format(
        if(is_unused,
            'Aliases given to several proteins are not used: {:,} ({}).',
            'Accessions given to several proteins stand for the first of them: {:,} ({}).'),
        count(*), examples(key)
    ) as message
from (select *, target_key is null as is_unused from alias_target)
where n_targets > 1
group by file_id, is_unused
