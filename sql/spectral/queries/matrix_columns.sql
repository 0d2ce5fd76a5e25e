-- The experiments or samples of one source, each with the column of nsaf that it shows by default.
select experiment, 'dnsaf', experiment_id
from search_experiment join search using (search_id) where source = $1
union all
select sample, 'nsaf', sample_id from sample where source = $1 and kind = 'counts'
order by 3
