-- NSAF, dNSAF and uNSAF of every surviving group, before any whitelist: PSMs over length, as a share of the
-- experiment's sum. An experiment in which a group has no length has none.
-- snapshot: no
create view group_nsaf as
with per_residue as materialized (
    select
        *,
        (unique_psms + shared_psms) / length_aa as saf,
        distributed_psms / length_aa as dsaf,
        unique_psms / length_aa as usaf,
        10 ** (n_peptides / nullif(n_observable, 0)) - 1 as empai
    from group_distributed_psms join group_length using (search_id, group_id)
),
total as (
    select
        search_id, experiment_id,
        ordered_sum(saf) as total_saf, ordered_sum(dsaf) as total_dsaf, ordered_sum(usaf) as total_usaf,
        case when count(n_observable) = count(*) then ordered_sum(empai) end as total_empai
    from per_residue
    group by search_id, experiment_id
    having count(length_aa) = count(*)
)
select
    search_id,
    experiment_id,
    group_id,
    protein_id,
    -- The mean length of its members.
    length_aa,
    -- The distinct sequences among its PSMs.
    n_peptides,
    -- The distinct sequences among its unique PSMs.
    n_unique_peptides,
    unique_psms,
    shared_psms,
    distributed_psms,
    saf / total_saf as nsaf,
    dsaf / total_dsaf as dnsaf,
    usaf / total_usaf as unsaf,
    empai,
    empai / total_empai as empai_share
from per_residue left join total using (search_id, experiment_id)
