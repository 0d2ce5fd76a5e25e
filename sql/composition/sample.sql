insert into sample by name
with named as (
    select file_id, position, name from input_sample
    union all
    select search_id, experiment_id, experiment
    from search_experiment semi join (
        from peptide_set_match join search_group using (search_id, group_id) where is_target
    ) using (search_id, experiment_id)
)
select
    row_number() over (order by file_id, position) as sample_id,
    source,
    distinct_name(name, file_name, count(*) over (partition by source, name)) as sample,
    kind,
    file_id,
    position
from named join source_file using (file_id)
order by sample_id
