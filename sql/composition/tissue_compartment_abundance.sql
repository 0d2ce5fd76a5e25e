-- The share of each tissue's abundance that each compartment holds, by each marker set.
create view tissue_compartment_abundance as
with located as (
    select tissue, marker_set, compartment, npas, npas_min, npas_max from tissue_npas join located_protein using (protein_id)
)
select
    tissue,
    marker_set,
    compartment,
    -- The compartment's proteins that the tissue has.
    count(npas) as n_proteins,
    -- Their summed NPAS in the tissue. Sums to 1 over a tissue and marker set.
    coalesce(ordered_sum(npas), 0) as npas,
    -- Their summed npas_min.
    coalesce(ordered_sum(npas_min), 0) as npas_min,
    -- Their summed npas_max.
    coalesce(ordered_sum(npas_max), 0) as npas_max
from (select distinct tissue from tissue_dataset) cross join marker_compartment left join located using (tissue, marker_set, compartment)
group by tissue, marker_set, compartment
