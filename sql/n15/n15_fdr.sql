-- The false discovery rate among a run's light identifications, and among its heavy ones.
create view n15_fdr as
with own as (
    select * from n15_identification join n15_rule using (file_id) where status != 'of another raw file'
),
-- Protein Prospector repeats a match under each protein that has its peptide.
match as (
    select
        run, form, status = 'decoy' as is_decoy, is_confident, max(status = 'decoy') over (partition by run) as has_decoys
    from own
    qualify coalesce(rt_min, scan) is null
        or row_number() over (partition by run, form, is_decoy, is_confident, slice, modified_sequence, charge, rt_min, scan) = 1
)
select
    run,
    -- light or heavy; NULL where the file does not tell.
    form,
    -- The matches to targets that are within psm_fdr.
    count(*) filter (is_confident and not is_decoy) as n_targets,
    -- Those to decoys.
    count(*) filter (is_confident and is_decoy) as n_decoys,
    -- Decoys over targets; NULL if the files have no decoy at all.
    case when bool_or(has_decoys) then n_decoys / nullif(n_targets, 0) end as fdr
from match group by run, form
