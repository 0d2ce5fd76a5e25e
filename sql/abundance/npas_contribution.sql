-- What each data set contributes to each protein's NPAS.
create view npas_contribution as
with merged as (
    select
        protein_id,
        dataset_id,
        abundance,
        weight,
        baseline_log10_median + (log10(abundance) - log10_median) * baseline_log10_sd / log10_sd as log10_aligned
    from dataset_abundance join dataset using (dataset_id) left join dataset_alignment using (dataset_id)
    where in_npas
)
select
    protein_id,
    dataset_id,
    source,
    dataset,
    abundance,
    -- The abundance on the baseline's scale. PAS is the weighted geometric mean of these.
    case when is_baseline then abundance else pow(10, log10_aligned) end as aligned_abundance,
    merged.weight,
    -- The weight as a share of all the weights of this protein.
    merged.weight / sum(merged.weight) over (partition by protein_id) as weight_share
from merged join dataset using (dataset_id)
