-- The share that each group is given of each PSM that it shares.
-- snapshot: no
create view shared_psm_share as
with shared as materialized (
    select search_id, experiment_id, set_id, group_id, n_psms, unique_psms, rules
    from peptide_set_match join group_psms using (search_id, experiment_id, group_id) join search using (search_id)
    where not is_unique
),
-- By default a peptide is divided among the groups that hold it, by their unique PSMs.
by_peptide as (
    select *, unique_psms / sum(unique_psms) over (partition by search_id, experiment_id, set_id) as share
    from shared where rules = 'default'
),
-- MSpC sets a group against all that it shares any peptide with, so the shares of a PSM may not add up to 1.
partner as (
    select distinct search_id, experiment_id, own.group_id, other.group_id as partner_id, other.unique_psms
    from shared as own join shared as other using (search_id, experiment_id, set_id)
    where own.rules = 'mspc'
),
pooled as (
    select search_id, experiment_id, group_id, sum(unique_psms) as pooled_psms from partner group by all
),
by_pool as (
    select shared.*, unique_psms / pooled_psms as share from shared join pooled using (search_id, experiment_id, group_id)
)
select
    search_id,
    experiment_id,
    set_id,
    group_id,
    n_psms,
    -- The group's share of each of them.
    share
from (from by_peptide union all by name from by_pool)
