-- Each protein's change between two labelled conditions, with its test.
create view n15_contrast as
with runs as (
    select
        contrast, protein_id, count(*) as n_runs, min(direction) != max(direction) as is_swapped,
        count(*) filter (forms != 'both') as n_one_form
    from n15_replicate group by contrast, protein_id
)
select
    contrast, protein_id, log2_fold_change, p_value,
    -- By Benjamini and Hochberg; for a weak protein, no lower than among the weak ones alone.
    q_value,
    -- The runs in which it has a ratio.
    n_runs,
    is_swapped,
    -- The runs in which it has one form only. Unless `trend` is off, the change counts these only if t is NULL.
    n_one_form,
    label_bias, t, df
from (select *, item as protein_id from n15_protein_test) join runs using (contrast, protein_id)
