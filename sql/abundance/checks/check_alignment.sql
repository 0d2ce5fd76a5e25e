with aligned as (
    select dataset_alignment.*, file_id, rule, source_number(dataset.source, 'min_shared_proteins')::integer as needed
    from dataset_alignment join dataset using (dataset_id)
)
select
    file_id,
    'error' as level,
    format('"{}" cannot be merged into NPAS: ', dataset) || if(n_shared < needed,
        format('it shares {:,} proteins with the baseline, and aligning needs {:,} (`min_shared_proteins`).{}',
            n_shared, needed, if(rule in ('protein', 'intensity'), ' Only proteins whose length a `proteins` source gives count.', '')),
        'the proteins that it shares with the baseline all have the same abundance in one of the two.'
    ) as message
from aligned
where n_shared < needed or least(log10_sd, baseline_log10_sd) < 1e-9
