-- The files of the spatial sources, each with the map that it is or is part of.
-- snapshot: no
create view spatial_file as
with given as (
    select
        source,
        any_value(value) filter (name = 'join') as joined_on,
        any_value(value) filter (name = 'row_normalisation') as row_normalisation,
        any_value(value) filter (name = 'markers') as marker_set
    from source_setting group by source
),
named as (
    select
        *,
        case
            when joined_on is not null then source
            else distinct_name(name, file_name, count(*) over (partition by source, name))
        end as own_name
    from input_map join source_file using (file_id) join given using (source)
)
select
    file_id,
    source,
    case when count(distinct source) over (partition by own_name) > 1 then source || ': ' || own_name else own_name end
        as dataset,
    file_name,
    -- The fractions' headers.
    headers,
    -- shared or all where the source's files are joined.
    joined_on,
    -- The setting of this name.
    row_normalisation,
    -- The marker set that is used in place of the file's own markers.
    marker_set
from named
