-- Each network's located edges and their proteins, and how often two of its located proteins lie apart.
with located as materialized (
    select network, protein_a, protein_b, a.compartment != b.compartment as is_apart
    from network_edge
    join checking_marker as a on a.protein_id = protein_a
    join checking_marker as b on b.protein_id = protein_b
),
edges as (
    select network, count(*) as n_located, count(*) filter (is_apart) as n_apart from located group by network
),
ends as (
    select network, count(*) as n_proteins
    from (select network, protein_a from located union select network, protein_b from located)
    group by network
),
by_compartment as (
    select network, count(*) as n from network_node join checking_marker using (protein_id) group by network, compartment
),
chance as (
    select network, 1 - sum(n * (n - 1)) / nullif(sum(n) * (sum(n) - 1), 0) as chance_apart
    from by_compartment group by network
)
select
    network, coalesce(n_located, 0) as n_located, coalesce(n_apart, 0) as n_apart,
    coalesce(n_proteins, 0) as n_proteins, chance_apart
from network left join edges using (network) left join ends using (network) left join chance using (network)
order by network
