select min(file_id) as file_id, 'error' as level, 'the source has no table of intensities, only a list of raw files.' as message
from source_file where kind = 'intensities' and source not in (select source from intensity_source) group by source

union all
select max(file_id), if(count(distinct measure) > 1, 'error', 'warning'), format(
    'The files of this source hold different quantities: {}. Choose one with `intensity`, or make them sources of their own.', examples(quantity)
)
from input_intensity_file join source_file using (file_id)
group by source having count(distinct (lower(quantity), measure)) > 1

union all
select max(file_id), if(any_value(shared) < 0.5, 'warning', 'info'), format(
    'The files of this source were joined by the exact text of their protein groups, and {:.0f}% of the groups are in all of them. '
    || 'Runs that were searched together have the same groups.', 100 * any_value(shared)
)
from input_intensity_file join source_file using (file_id)
join (
    select source, avg((n_files = most)::integer) as shared
    from (select source, count(distinct file_id) as n_files from input_intensity join source_file using (file_id) group by source, identifier)
    join (select source, count(*) as most from input_intensity_file join source_file using (file_id) group by source) using (source)
    group by source
) using (source)
group by source having count(*) > 1
