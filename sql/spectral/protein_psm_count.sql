-- The passing PSMs of each protein before any grouping, as FragPipe's total and unique counts and Crux's raw ones are.
-- snapshot: no
create view protein_psm_count as
with holder as (
    select *, count(*) over (partition by search_id, set_id) = 1 as is_alone from peptide_set_protein
),
counted as (
    select search_id, experiment_id, identifier, sum(n_psms) as total_psms, sum(n_psms) filter (is_alone) as unique_psms
    from peptide_set_count join holder using (search_id, set_id)
    group by search_id, experiment_id, identifier
)
select
    source,
    experiment,
    identifier,
    -- The PSMs of all peptides that it holds.
    total_psms::bigint as total_psms,
    -- Those of peptides that no other protein holds.
    coalesce(unique_psms, 0)::bigint as unique_psms
from counted join search using (search_id) join search_experiment using (search_id, experiment_id)
