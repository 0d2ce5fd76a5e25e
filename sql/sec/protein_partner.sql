insert into protein_partner by name
with both_ways as not materialized (
    select network, protein_a as protein_id, protein_b as partner, r from network_edge
    union all select network, protein_b, protein_a, r from network_edge
),
-- Ranking all of a protein's edges takes several times as long as finding its tenth best r first.
tenth as (
    select network, protein_id, max(r, 10)[-1] as least_r from both_ways group by network, protein_id
),
best as materialized (
    select
        network, protein_id, partner, r, least(protein_id, partner) as protein_a, greatest(protein_id, partner) as protein_b,
        row_number() over (partition by network, protein_id order by r desc, partner) as place
    from both_ways join tenth using (network, protein_id)
    where r >= least_r
    qualify place <= 10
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
