-- Each surviving group's PSMs in each experiment, with C: the unique ones and its share of the shared ones.
-- snapshot: no
create view group_distributed_psms as
with given as (
    select search_id, experiment_id, group_id, ordered_sum(n_psms * share) as given_psms
    from shared_psm_share group by search_id, experiment_id, group_id
)
select
    search_id,
    experiment_id,
    group_id,
    unique_psms,
    shared_psms,
    unique_psms + coalesce(given_psms, 0) as distributed_psms,
    -- The distinct sequences among its PSMs.
    n_peptides,
    -- The distinct sequences among its unique PSMs.
    n_unique_peptides
from group_psms left join given using (search_id, experiment_id, group_id)
