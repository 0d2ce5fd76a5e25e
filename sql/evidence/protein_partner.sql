insert into protein_partner by name
with both_ways as (
    select
        network, protein_a, protein_b, r, is_known, shares_compartment,
        unnest([protein_a, protein_b]) as protein_id, unnest([protein_b, protein_a]) as partner
    from network_edge_evidence where exists (from network_edge)
),
best as materialized (
    select *, row_number() over (partition by network, protein_id order by r desc, partner) as place from both_ways qualify place <= 10
)
select protein_id, network, place, partner, r, score, best.is_known, shares_compartment
from best left join predicted_interaction using (protein_a, protein_b)
order by protein_id, network, place
