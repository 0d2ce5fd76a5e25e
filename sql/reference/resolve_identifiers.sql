-- Each of a list's identifiers with its protein_id, NULL where it names none or several.
create macro resolve_identifiers(ids) as table
with given as (
    select trim(written) as identifier, item_number from unnest(ids::varchar[]) with ordinality as item(written, item_number)
),
keyed as (
    select *, agi_locus(identifier) as locus, case when locus is null then accession_key(identifier) end as given_key
    from given
)
select
    item_number,
    identifier,
    case when not is_excluded_identifier(identifier) then coalesce(locus, own.protein_id, canonical.protein_id) end
        as protein_id
from keyed
left join protein_name as own on own.key = given_key
left join protein_name as canonical on canonical.key = canonical_key(given_key) and canonical.resolved_by = 'alias'
