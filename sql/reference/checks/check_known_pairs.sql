with first_file as (
    select source, min(file_id) as file_id from source_file group by source
),
unresolved as (
    select source, examples(identifier) as some_names
    from known_identifier join source_file using (file_id)
    where not is_resolved and protein_id is not null
    group by source
)
select
    file_id,
    if(n_resolved < 0.5 * n_pairs or n_pairs = 0 or (n_measured = 0 and exists (from sec_run) and of_subunits is not true), 'warning', 'info') as level,
    format('{:,} of the source''s {:,} distinct pairs could be resolved', n_resolved, n_pairs)
        || if(exists (from sec_run), format(', and {:,} are of proteins in the runs.', n_measured), '.')
        || coalesce(' Identifiers that no other source knows stay as written (' || some_names
            || '); an `aliases` source can link them.', '')
        as message
from known_source join first_file using (source) left join unresolved using (source)
left join (select source, count(subunit) > 0 as of_subunits from known_complex_member group by source) using (source)
