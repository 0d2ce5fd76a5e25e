insert into spatial_profile by name
with of_file as materialized (
    select
        dataset, file_id, line, identifier, marker_class,
        profile as measured, normalised_profile(profile, row_normalisation) as profile,
        case
            when joined_on is null then line::varchar
            -- Replicates name a protein by different isoforms or groups. These matter only where a file has several.
            when count(*) over of_protein = count(distinct file_id) over of_protein then upper(protein_id)
            else upper(identifier)
        end as row_key
    from input_map_row join spatial_file using (file_id) join identifier using (identifier)
    window of_protein as (partition by dataset, protein_id)
),
-- Each row with each file of its map, whether the file has it or not.
place as (
    select dataset, row_key, file_id, headers, joined_on, marker_set
    from (select distinct dataset, row_key from of_file) join spatial_file using (dataset)
),
joined as (
    select
        dataset, marker_set,
        min(file_id) filter (line is not null) as first_file,
        arg_min(line, file_id) as line,
        arg_min(identifier, file_id) as identifier,
        arg_min(marker_class, file_id) as own_class,
        flatten(list(coalesce(profile, list_resize([]::double[], len(headers))) order by file_id)) as profile,
        flatten(list(coalesce(measured, list_resize([]::double[], len(headers))) order by file_id)) as measured
    from place left join of_file using (dataset, row_key, file_id)
    group by dataset, row_key, joined_on, marker_set
    having joined_on is distinct from 'shared' or count(line) = count(*)
),
-- A label like ER/Golgi names one class of a map. One that lists several places names none.
of_set as (
    select marker_set, protein_id, min(label) as set_class
    from (
        select marker_set, protein_id, label, compartment
        from location anti join (from marker_choice where status != 'selected') using (marker_set, protein_id)
        union all
        select marker_set, protein_id, label, compartment from marker_choice where status = 'added'
    )
    group by marker_set, protein_id
    having count(distinct label) = 1 and (count(distinct compartment) = 1 or not regexp_matches(min(label), '[,;|]'))
),
classed as (
    select
        dataset, first_file as file_id, line, identifier, protein_id, profile, measured,
        if(marker_set is null, own_class, set_class) as marker_class
    from joined join identifier using (identifier) left join of_set using (marker_set, protein_id)
),
least_size as (
    select dataset, source_number(source, 'min_class_size') as min_class_size from spatial_dataset
)
select
    classed.*,
    row_number() over (partition by dataset order by file_id, line) as row_number,
    count(marker_class) over (partition by dataset, marker_class) >= min_class_size as is_marker,
    list_count(profile) as n_values
from classed join least_size using (dataset)
order by dataset, row_number
