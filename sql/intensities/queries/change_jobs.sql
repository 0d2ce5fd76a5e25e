-- Each source in which a contrast has both of its conditions.
select
    source, min(file_id) as file_id, any_value(compared.kind) != 'intensities' as is_counted, setting_number('call_fdr') as call_fdr,
    (select marker_set from marker_set where is_default) as marker_set
from (select distinct source, kind from compared_sample) as compared join source_file using (source)
group by source order by source
