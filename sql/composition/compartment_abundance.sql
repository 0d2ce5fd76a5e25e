-- The share of the reference proteome's abundance that each compartment holds, by each marker set.
create view compartment_abundance as
with located as (
    select marker_set, coalesce(compartment, 'unassigned') as compartment, npas, npas_min, npas_max
    from npas cross join marker_set left join marker using (marker_set, protein_id)
)
select
    marker_set,
    compartment,
    -- The compartment's proteins that have an NPAS.
    count(npas) as n_proteins,
    -- Their summed NPAS. Sums to 1 over a marker set.
    coalesce(ordered_sum(npas), 0) as npas,
    -- Their summed npas_min.
    coalesce(ordered_sum(npas_min), 0) as npas_min,
    -- Their summed npas_max.
    coalesce(ordered_sum(npas_max), 0) as npas_max
from marker_compartment left join located using (marker_set, compartment)
group by marker_set, compartment
