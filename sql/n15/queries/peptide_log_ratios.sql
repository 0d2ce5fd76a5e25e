-- Each peptide's log2 ratio in each run of one contrast, as in n15_peptide_replicate, and what it rests on.
with ions as (
    select *, coalesce(normalisation_factor, 1) as factor
    from n15_design join n15_judged_ion using (run) join n15_normalisation using (run)
    where contrast = $contrast and not is_flagged and clamped_ratio is not null
)
select
    modified_sequence as item, run, median(log2(clamped_ratio / factor)) as log2_ratio,
    quantile_disc(measured_log2 - log2(factor), 0.5) as lower, -quantile_disc(log2(factor) - measured_log2, 0.5) as upper,
    count(*)::double as n_ions, nullif(ordered_sum(light + heavy), 0) as signal, bool_or(is_modified) as is_modified
from ions group by modified_sequence, run order by all
