insert into protein_partner by name
with both_ways as (
    select network, protein_a, protein_b, r, unnest([protein_a, protein_b]) as protein_id, unnest([protein_b, protein_a]) as partner
    from network_edge
),
best as materialized (
    select *, row_number() over (partition by network, protein_id order by r desc, partner) as place from both_ways qualify place <= 10
),
placed as materialized (
    select protein_id, compartments from location_consensus
),
with_own as materialized (
    select best.*, compartments as own_compartments from best left join placed using (protein_id)
)
select
    with_own.protein_id, network, place, partner, r, score, coalesce(any_known_pair.is_known, false) as is_known,
    share_compartment(own_compartments, compartments) as shares_compartment
from with_own
left join placed on placed.protein_id = partner
left join any_known_pair using (protein_a, protein_b)
left join predicted_interaction using (protein_a, protein_b)
order by with_own.protein_id, network, place
