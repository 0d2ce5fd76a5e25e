-- The PSMs of each surviving group in each experiment: U unique and S shared.
-- snapshot: no
create view group_psms as
select
    search_id,
    experiment_id,
    group_id,
    coalesce(sum(n_psms) filter (is_unique), 0)::bigint as unique_psms,
    coalesce(sum(n_psms) filter (not is_unique), 0)::bigint as shared_psms,
    -- The distinct sequences among them all.
    sum(n_peptides)::integer as n_peptides,
    -- The distinct sequences among the unique PSMs.
    coalesce(sum(n_peptides) filter (is_unique), 0)::integer as n_unique_peptides
from peptide_set_match
group by search_id, experiment_id, group_id
