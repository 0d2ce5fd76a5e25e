with first_file as (
    select source, min(file_id) as file_id from source_file group by source
),
note as (
    select source, format('"{}" in `conditions` names no sample.', pattern) as message
    from condition_pattern as named
    where not exists (from sample_condition as own where own.source = named.source and (sample = pattern or sample glob pattern))

    union all
    select source, format('`conditions` puts the sample "{}" into {}.', sample, examples(condition))
    from sample_condition group by source, sample having count(*) > 1
)
select file_id, 'error' as level, message from note join first_file using (source)
