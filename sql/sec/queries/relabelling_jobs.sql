-- The networks of relabelled runs are compared for each contrast that has replicates.
select distinct
    contrast,
    setting_number('random_networks')::integer as repeats,
    setting_number('seed')::integer as seed
from network_relabelled_run
order by contrast
