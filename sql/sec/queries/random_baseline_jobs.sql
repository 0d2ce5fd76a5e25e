-- Random networks are drawn for each contrast, with the nodes and edges of its two networks.
with size as (
    select network, [count(*), sum(degree)::bigint // 2] as size, list(protein_id) as nodes
    from network_node group by network
)
select
    contrast,
    of_test.size as test,
    of_control.size as control,
    len(list_intersect(of_test.nodes, of_control.nodes)) as n_shared,
    setting_number('random_networks')::integer as repeats,
    setting_number('seed')::integer as seed
from contrast
join size as of_test on of_test.network = contrast.test
join size as of_control on of_control.network = contrast.control
order by contrast
