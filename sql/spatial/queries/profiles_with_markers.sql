-- The profiles of one map, with each marker's class and an empty one for the other rows.
select
    row_number,
    list_transform(profile, lambda value: coalesce(value, 'nan'::double)) as profile,
    if(is_marker, marker_class, '') as class
from spatial_profile where dataset = $dataset order by row_number
