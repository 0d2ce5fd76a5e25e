-- Each protein's change between two labelled conditions, with its moderated t-test.
create view n15_contrast as
with runs as (
    select
        contrast, protein_id, count(*) as n_runs, min(direction) != max(direction) as is_swapped,
        count(*) filter (forms != 'both') as n_one_form
    from n15_replicate group by contrast, protein_id
)
select
    contrast, protein_id, log2_fold_change, p_value,
    -- By Benjamini and Hochberg.
    q_value,
    -- The runs in which it has a ratio.
    n_runs,
    is_swapped,
    -- The runs in which it has one form only. With any, the change is a bound and no measurement.
    n_one_form,
    label_bias, t, df
from (select *, item as protein_id from n15_protein_test) join runs using (contrast, protein_id)
