insert into network by name
with runs as (
    select distinct condition as network, n_runs from sec_run
),
candidates as (
    select condition as network, count(*) as n_candidates from sec_condition_protein where is_correlated group by all
),
pairs as (
    select condition as network, count(*) as n_pairs, count_if(high_confidence) as n_edges
    from sec_condition_pair group by all
),
nodes as (
    select network, count(*) as n_nodes, count(distinct module) as n_modules
    from network_node left join network_module_member using (network, protein_id)
    group by all
)
select network, coalesce(columns(* exclude (network)), 0)
from (from runs left join candidates using (network) left join pairs using (network) left join nodes using (network))
order by network
