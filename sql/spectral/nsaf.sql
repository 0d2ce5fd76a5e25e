-- Spectral counts and their abundance factors for each protein group in each experiment. A table of counts does not
-- say which spectra are shared, so it has NSAF alone. With a whitelist, only the groups on it are shown.
create view nsaf as
with of_searches as (
    select
        source, experiment, protein_group, whitelist_name, unique_psms + shared_psms as psms,
        group_nsaf.* exclude (search_id, experiment_id, group_id)
    from group_nsaf
    join search using (search_id)
    join search_experiment using (search_id, experiment_id)
    join search_group using (search_id, group_id)
    where whitelist_name is not null or not has_whitelist
),
of_counts as (
    select source, sample as experiment, identifier as protein_group, protein_id, length_aa, psms, nsaf
    from count_nsaf join identifier using (identifier)
)
select
    source,
    experiment,
    protein_group,
    unique_psms,
    shared_psms,
    distributed_psms,
    nsaf,
    dnsaf,
    unsaf,
    empai,
    empai_share,
    psms,
    -- The distinct sequences among its PSMs.
    n_peptides,
    -- The distinct sequences among its unique PSMs.
    n_unique_peptides,
    -- The mean length of its members; for a table of counts, the length that it gives, else its first member's.
    length_aa,
    -- The protein of its first member; NULL for a decoy or a contaminant.
    protein_id,
    whitelist_name
from (from of_searches union all by name from of_counts)
