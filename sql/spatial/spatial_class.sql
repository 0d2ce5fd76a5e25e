-- The marker classes of each map, as their authors wrote them, also those too small to be used.
create view spatial_class as
select
    dataset,
    marker_class as class,
    -- Its markers.
    count(*) as n_markers,
    -- Whether it has min_class_size markers or more.
    bool_or(is_marker) as is_used
from spatial_profile
where marker_class is not null
group by dataset, marker_class
