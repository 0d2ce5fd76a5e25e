-- The rows of one contrast's maps. Those with the same row_key are one protein's, and with none cannot be matched.
with map_row as (
    select
        dataset, row_number, identifier, protein_id, measured, line, sha256, condition = test as is_test,
        count(*) over of_protein = count(distinct dataset) over of_protein as has_own_protein,
        count(*) over of_identifier = count(distinct dataset) over of_identifier as has_own_identifier,
        count(distinct sha256) over () = 1 as is_one_table
    from spatial_contrast
    join (select dataset, condition from spatial_condition) on condition in (test, control)
    join spatial_profile using (dataset) join source_file using (file_id)
    where contrast = $contrast
    window of_protein as (partition by upper(protein_id)), of_identifier as (partition by upper(identifier))
)
select
    case
        when has_own_protein then 'protein ' || upper(protein_id)
        when has_own_identifier then 'identifier ' || upper(identifier)
        when is_one_table then 'line ' || line
    end as row_key,
    dataset, row_number, identifier, protein_id,
    list_transform(measured, lambda value: coalesce(value, 'nan'::double)) as profile
from map_row order by row_key, is_test, dataset, row_number
