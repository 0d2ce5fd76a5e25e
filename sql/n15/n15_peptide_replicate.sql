-- What each run says of each peptide in a contrast: the median over its charges and slices that are not flagged.
-- snapshot: no
create view n15_peptide_replicate as
select
    contrast,
    modified_sequence,
    run,
    direction,
    direction * median(log2(clamped_ratio / coalesce(normalisation_factor, 1))) as log2_change,
    bool_or(is_modified) as is_modified,
    min(protein_id) as protein_id
from n15_design join n15_judged_ion using (run) join n15_normalisation using (run)
where not is_flagged and clamped_ratio is not null
group by contrast, modified_sequence, run, direction
