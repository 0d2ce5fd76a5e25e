-- Modules are found in each network that has edges.
select
    network,
    setting_number('module_density') as density,
    setting_number('min_module_size')::integer as min_size,
    setting_number('seed')::integer as seed
from (select distinct network from network_edge)
order by network
