-- Each peptide's change between two labelled conditions, to compare modifications.
create view n15_peptide_contrast as
with runs as (
    select
        contrast, modified_sequence, bool_or(is_modified) as is_modified, min(protein_id) as protein_id,
        count(*) as n_runs, min(direction) != max(direction) as is_swapped
    from n15_peptide_replicate group by contrast, modified_sequence
),
tested as (
    select * from (select *, item as modified_sequence from n15_peptide_test) join runs using (contrast, modified_sequence)
),
unmodified as (
    select contrast, protein_id, median(log2_fold_change) as of_protein from tested where not is_modified group by all
)
select
    contrast, modified_sequence, is_modified, protein_id, log2_fold_change, p_value,
    -- By Benjamini and Hochberg, among the modified peptides or among the others.
    q_value,
    -- Its change less the median change of its protein's unmodified peptides. This is not tested.
    log2_fold_change - of_protein as log2_against_protein,
    -- The runs in which it has a ratio.
    n_runs,
    is_swapped, label_bias, t, df
from tested left join unmodified using (contrast, protein_id)
