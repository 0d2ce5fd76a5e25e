-- Everything that the store says of where each protein is: marker sets, orthologues, spatial maps and fluorescent proteins.
create view location_evidence as
with of_sets as (
    select marker_set, protein_id, compartment, label
    from location anti join (from marker_choice where status != 'selected') using (marker_set, protein_id)
    union all
    select marker_set, protein_id, compartment, label from marker_choice where status = 'added'
),
-- A map's markers that come from a marker set are that set's evidence already.
of_maps as (
    select dataset, protein_id, compartment, localisation, is_marker, probability
    from spatial_protein join (select dataset, class as localisation, compartment from class_compartment) using (dataset, localisation)
    where not (is_marker and dataset in (select dataset from spatial_file where marker_set is not null))
),
every_kind as (
    select protein_id, 'marker set' as evidence, marker_set as origin, compartment, label, null::double as probability from of_sets
    union all
    select protein_id, case when is_marker then 'map marker' else 'map prediction' end, dataset, compartment, localisation,
        case when not is_marker then probability end
    from of_maps
    union all
    select protein_id, 'orthologue', marker_set, compartment, label, null from marker where is_lent
    union all
    select protein_id, 'fluorescence', 'fluorescent proteins', compartment, compartment, null from fluorescence
),
-- "Golgi/TGN" fits no compartment, but it must not conflict with "Golgi" or with "TGN".
half as (
    select whole, coalesce(compartment, written) as part
    from (select whole, trim(unnest(string_split(whole, '/'))) as written from (select distinct compartment as whole from every_kind))
    left join (select compartment, unnest([compartment, compartment_name]) as name from compartment where compartment != compartment_name)
        on lower(name) = lower(written)
    where contains(whole, '/') and written != ''
    qualify count(compartment) over (partition by whole) > 0
),
parted as (
    select protein_id, evidence, origin, coalesce(part, compartment) as compartment, label, probability
    from every_kind left join half on whole = compartment
)
select
    protein_id,
    -- marker set, orthologue, map marker, map prediction or fluorescence.
    evidence,
    -- The marker set or the map.
    origin,
    compartment,
    -- The location or class as it is written there.
    min(label) as label,
    -- The probability of a map's prediction.
    max(probability) as probability
from parted
group by protein_id, evidence, origin, compartment
