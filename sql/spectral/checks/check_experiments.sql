with of_search as (
    select search_id, experiment.* from experiment join search using (source)
),
total as (
    select
        search_id, sum(columns('^n_')) filter (not is_in_pool),
        examples(case when n_counted = 0 then experiment end) as empty_ones
    from of_search group by search_id
)
select
    search_id as file_id,
    if(n_without_group + n_group_dropped > 0.25 * n_passed, 'warning', 'info') as level,
    format(
        'PSMs: {:,}. Decoys: {:,}; contaminants: {:,}; above the FDR or outscored: {:,}; passed: {:,}. Of those, '
        || 'counted: {:,}; in no passing group (see protein_group): {:,}; in groups with too few unique peptides: {:,}.',
        n_psms, n_decoy, n_contaminant, n_unconfident, n_passed, n_counted, n_without_group, n_group_dropped
    ) as message
from total

union all
select search_id, 'warning', format('No PSM counts in {}, so there is no NSAF and no sample.', empty_ones)
from total where empty_ones is not null
