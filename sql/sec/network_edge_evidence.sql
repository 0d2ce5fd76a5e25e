-- Each edge of each network: whether its proteins share a compartment, and whether they are a known pair.
-- snapshot: no
create view network_edge_evidence as
with placed as materialized (
    select protein_id, compartments as places from location_consensus
),
with_first as materialized (
    select network, protein_a, protein_b, r, places as compartments_a from network_edge left join placed on protein_id = protein_a
)
select
    network,
    protein_a,
    protein_b,
    -- The correlation of their profiles; the mean over the replicates.
    r,
    coalesce(is_known, false) as is_known,
    share_compartment(compartments_a, places) as shares_compartment,
    compartments_a,
    places as compartments_b
from with_first left join placed on protein_id = protein_b left join any_known_pair using (protein_a, protein_b)
