insert into known_identifier by name
with written as (
    select file_id, identifier from input_complex_member
    union select file_id, unnest([identifier_a, identifier_b]) from input_interaction
),
named as (
    select file_id, identifier, identifier as name, 0 as preference from written
    union all
    select file_id, identifier, other_name, preference from input_interactor semi join written using (file_id, identifier)
),
keyed as (
    select *, agi_locus(name) as locus, accession_key(name) as key from named
),
looked_up as (
    select
        file_id, identifier, preference,
        coalesce(locus, own.protein_id, canonical.protein_id) as found,
        own.key is not null as is_known_name,
        min(first_member(name)) over (partition by keyed.key) as spelling
    from keyed
    left join protein_name as own on own.key = keyed.key
    left join protein_name as canonical
        on canonical.key = canonical_key(keyed.key) and canonical.resolved_by != 'symbol'
)
select
    file_id,
    identifier,
    coalesce(found, if(is_known_name, null, spelling)) as protein_id,
    found is not null as is_resolved
from looked_up
qualify row_number() over (partition by file_id, identifier order by found is null, preference) = 1
order by file_id, identifier
