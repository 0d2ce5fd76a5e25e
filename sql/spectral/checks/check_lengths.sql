with counted as (
    from group_length semi join peptide_set_match using (search_id, group_id)
),
lacking as (
    select search_id, count(*) as n_groups, examples(unmeasured_member) as some_names
    from counted where length_aa is null group by search_id
)
select
    search_id as file_id,
    if(value = 'true', 'error', 'warning') as level,
    format(
        'NSAF needs the length of every protein, and {:,} of the counted groups have one with none ({}). Give the '
        || 'searched database as `fasta = "..."`, or add a `proteins` source with these identifiers. {}',
        n_groups, some_names,
        if(value = 'true', 'For counts alone, set `require_lengths = false`.', 'Their experiments have counts alone.')
    ) as message
from lacking join search using (search_id) join source_setting using (source)
where name = 'require_lengths'
