-- Each protein's log2 ratio in each run of one contrast, and what it rests on.
select
    protein_id as item, run, log2(median_ratio / normalisation_factor) as log2_ratio,
    lower_log2 - log2(normalisation_factor) as lower, upper_log2 - log2(normalisation_factor) as upper,
    n_peptides::double as n_ions, abundance as signal, false as is_modified
from n15_design join n15_protein_ratio using (run) join n15_normalisation using (run)
where contrast = $contrast and not is_flagged and log2_ratio is not null order by all
