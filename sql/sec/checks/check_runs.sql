with twin as (
    select file_id, run, first_value(run) over (partition by condition, content order by file_id) as first_run
    from (select file_id, bit_xor(hash(protein_id, intensities)) as content from sec_profile group by file_id)
    join sec_run using (file_id)
),
note as (
    select run, format('This run has the very profiles of "{}", so as replicates they confirm nothing.', first_run) as message
    from twin where run != first_run

    union all
    select run, 'Every profile has the same maximum or sum, so the run has no abundance categories. Load intensities that are not scaled.'
    from sec_scaled_run

    union all
    select run, format(
        'The run has no pairs, so its condition has no network. Of {:,} proteins, {:,} pass the quality filter and {:,} are correlated.',
        count(*), count(*) filter (status != 'filtered'), count(*) filter (is_correlated)
    )
    from sec_protein anti join (select distinct run from sec_pair) using (run)
    group by run
)
select file_id, 'warning' as level, message from note join sec_run using (run)
