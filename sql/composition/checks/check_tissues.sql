select
    min(file_id) as file_id,
    'error' as level,
    format('no PaxDb data set is of the `tissue` "{}". They are of: {}.', value,
        (select coalesce(string_agg(tissue, ', ' order by tissue), 'none') from tissue)) as message
from source_setting join source_file using (source)
where name = 'tissue' and value is not null and tissue_name(value) not in (select tissue from tissue)
group by source, value
