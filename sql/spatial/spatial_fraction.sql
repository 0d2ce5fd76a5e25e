-- The fractions of each map.
create view spatial_fraction as
with of_file as (
    select dataset, file_id, file_name, unnest(headers) as header, unnest(generate_series(1, len(headers))) as place
    from spatial_file
)
select
    dataset,
    row_number() over (partition by dataset order by file_id, place) as fraction_number,
    -- Its column's header, after its file's name where joined files have the same.
    distinct_name(header, file_name, count(*) over (partition by dataset, header)) as header,
    file_id
from of_file
