-- The decay is fitted for each source.
select source, source_number(source, 'min_time_points')::integer as min_time_points
from source where kind = 'decay' order by source
