insert into dataset by name
with paxdb as (
    select
        file_id,
        source,
        distinct_name(name, file_name, count(*) over (partition by source, name)) as dataset,
        'paxdb' as rule,
        organ,
        title,
        is_integrated,
        -- Integrated data sets are mixtures of the others, and stand in only where there are no others.
        not is_integrated or bool_and(is_integrated) over () as in_npas
    from input_paxdb_dataset join source_file using (file_id)
),
counted as (
    select
        file_id,
        source,
        sample_id,
        sample as dataset,
        case
            when kind = 'intensities' then 'intensity'
            when file_id in (select file_id from peptide_rule_abundance) then 'peptide'
            else 'protein'
        end as rule,
        false as is_integrated,
        in_npas
    from sample join source using (source, kind)
    left join search_experiment on search_id = file_id and experiment_id = position
    -- Searches and intensities have results of their own, and need these abundances only to be merged.
    where kind != 'list' and (kind not in ('psms', 'intensities') or (source.in_npas and is_in_pool is not true))
),
numbered as (
    select *, row_number() over (order by file_id, sample_id) as dataset_id
    from (select * from paxdb union all by name select * from counted)
)
select
    *,
    -- Without PaxDb, the first data set merged is the baseline.
    in_npas and if(bool_or(rule = 'paxdb') over (), rule = 'paxdb', dataset_id = min(dataset_id) filter (in_npas) over ())
        as is_baseline,
    source_number(source, rule || '_weight') as weight
from numbered
order by dataset_id
