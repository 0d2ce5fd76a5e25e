-- The profiles of one map that have values, with the class of each marker that is learned from.
select
    row_number,
    list_transform(profile, lambda value: coalesce(value, 'nan'::double)) as profile,
    coalesce(class, '') as class
from spatial_profile left join (select *, class as marker_class from learnable_class)
    using (dataset, marker_class)
where dataset = $dataset and n_values > 0 order by row_number
