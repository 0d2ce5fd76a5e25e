insert into npas by name
with gathered as (
    select
        protein_id,
        list(aligned_abundance order by dataset_id) as abundances,
        list(weight order by dataset_id) as weights
    from npas_contribution
    group by protein_id
),
scored as (
    select
        protein_id,
        weighted_geomean(abundances, weights) as pas,
        weighted_log10_sd(abundances, weights) as log10_sd,
        len(abundances) as n_datasets
    from gathered
),
normalised as (
    select *, pas / (select ordered_sum(pas) from scored) as npas from scored
)
select
    *,
    npas / pow(10, coalesce(log10_sd, 0)) as npas_min,
    npas * pow(10, coalesce(log10_sd, 0)) as npas_max
from normalised
order by protein_id
