-- Each of a list's identifiers with its protein_id and a status: matched, not in the reference (counted as
-- unassigned), or, with no protein_id, decoy or contaminant, ambiguous symbol or not recognised.
create macro match_identifiers(ids) as table
with given as (
    select distinct trim(written) as identifier from unnest(ids::varchar[]) as item(written)
    where trim(written) != ''
),
keyed as (
    select
        identifier,
        agi_locus(identifier) as locus,
        if(locus is null, accession_key(identifier), null) as key,
        is_excluded_identifier(identifier) as is_excluded
    from given
),
resolved as (
    select
        keyed.*,
        if(is_excluded, null, coalesce(locus, own.protein_id, canonical.protein_id)) as protein_id,
        own.resolved_by
    from keyed
    left join protein_name as own on own.key = keyed.key
    left join (select * from protein_name where resolved_by = 'alias') as canonical
        on canonical.key = canonical_key(keyed.key)
)
select
    identifier,
    protein_id,
    case
        when is_excluded then 'decoy or contaminant'
        when in_reference then 'matched'
        when protein_id is not null then 'not in the reference'
        when resolved_by = 'symbol' then 'ambiguous symbol'
        else 'not recognised'
    end as status
from resolved left join protein using (protein_id)
