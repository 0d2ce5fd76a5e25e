-- What became of the PSMs of each experiment.
create view experiment as
with by_run as (
    select search_id, run_id, status, count(*) as n from search_psm group by all
),
as_read as (
    select
        search_id, experiment_id, count(distinct run_id) as n_runs, sum(n) as n_psms,
        sum(n) filter (status = 'decoy') as n_decoy,
        sum(n) filter (status = 'contaminant') as n_contaminant,
        sum(n) filter (status in ('above the FDR', 'outscored')) as n_unconfident
    from experiment_run left join by_run using (search_id, run_id)
    group by search_id, experiment_id
),
grouped as (
    select distinct search_id, set_id, true as has_group from peptide_set_group
),
surviving as (
    select distinct search_id, experiment_id, set_id, true as is_counted from peptide_set_match
),
passed as (
    select
        search_id, experiment_id, sum(n_psms) as n_passed,
        sum(n_psms) filter (has_group is null) as n_without_group,
        sum(n_psms) filter (has_group and is_counted is null) as n_group_dropped,
        sum(n_psms) filter (is_counted) as n_counted
    from peptide_set_count left join grouped using (search_id, set_id) left join surviving using (search_id, experiment_id, set_id)
    group by search_id, experiment_id
),
groups as (
    select search_id, experiment_id, count(distinct group_id) as n_groups from peptide_set_match group by all
)
select
    source,
    experiment,
    -- Its runs.
    coalesce(n_runs, 0) as n_runs,
    -- Its PSMs as read: the next four together.
    coalesce(n_psms, 0)::bigint as n_psms,
    -- Decoys, whatever their q-value.
    coalesce(n_decoy, 0)::bigint as n_decoy,
    -- Those of contaminants alone, whatever their q-value.
    coalesce(n_contaminant, 0)::bigint as n_contaminant,
    -- Those above the FDR, or outscored by another match to their spectrum.
    coalesce(n_unconfident, 0)::bigint as n_unconfident,
    -- Those that passed: the next three together.
    coalesce(n_passed, 0)::bigint as n_passed,
    -- Set aside, since no group that passed holds their peptide, or no protein at all.
    coalesce(n_without_group, 0)::bigint as n_without_group,
    -- Set aside, since the groups that hold it have too few unique peptides in this experiment.
    coalesce(n_group_dropped, 0)::bigint as n_group_dropped,
    -- Those that count. Under the default rules this is the sum of distributed_psms.
    coalesce(n_counted, 0)::bigint as n_counted,
    -- The groups that they count for.
    coalesce(n_groups, 0) as n_groups,
    is_in_pool,
    amount
from search_experiment
join search using (search_id)
left join as_read using (search_id, experiment_id)
left join passed using (search_id, experiment_id)
left join groups using (search_id, experiment_id)
