insert into tissue_npas by name
with gathered as (
    select tissue, protein_id, list(abundance order by dataset_id) as abundances, list(weight order by dataset_id) as weights
    from tissue_dataset join dataset_abundance using (dataset_id) group by tissue, protein_id
),
scored as materialized (
    select
        tissue, protein_id, len(abundances) as n_datasets, weighted_geomean(abundances, weights) as pas,
        10 ** coalesce(weighted_log10_sd(abundances, weights), 0) as spread
    from gathered
),
total as (
    select tissue, ordered_sum(pas) as all_pas from scored group by tissue
)
select tissue, protein_id, n_datasets, pas / all_pas as npas, npas / spread as npas_min, npas * spread as npas_max
from scored join total using (tissue)
order by tissue, protein_id
