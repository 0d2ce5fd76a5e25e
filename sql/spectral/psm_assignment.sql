-- The PSMs behind every count of nsaf: a row for each PSM and each group that it counts for.
-- snapshot: no
create view psm_assignment as
with matched as (
    select search_id, experiment_id, set_id, group_id, is_unique, coalesce(share, 1) as share
    from peptide_set_match left join shared_psm_share using (search_id, experiment_id, set_id, group_id)
)
select
    search.source,
    experiment,
    protein_group,
    -- The raw file, without folder and ending.
    run,
    scan,
    peptide,
    -- Whether it counts for this group alone.
    is_unique,
    -- The group's share of it. These add up to distributed_psms.
    share,
    -- Its q-value.
    search_psm.q_value,
    path,
    line
from search_psm
join search_peptide using (search_id, peptide_id)
join experiment_run using (search_id, run_id)
join matched using (search_id, experiment_id, set_id)
join search using (search_id)
join search_run using (search_id, run_id)
join search_experiment using (search_id, experiment_id)
join search_group using (search_id, group_id)
join source_file on file_id = search_id + part
where search_psm.status = 'passed'
