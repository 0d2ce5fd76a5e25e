-- Each of a list's identifiers with its protein_id and a status: matched, not in the reference (counted as
-- unassigned), or, with no protein_id, decoy or contaminant, ambiguous symbol or not recognised.
create macro match_identifiers(ids) as table
select
    identifier,
    protein_id,
    case
        when is_excluded_identifier(identifier) then 'decoy or contaminant'
        when in_reference then 'matched'
        when protein_id is not null then 'not in the reference'
        when accession_key(identifier) in (select key from protein_name) then 'ambiguous symbol'
        else 'not recognised'
    end as status
from resolve_identifiers(ids) left join protein using (protein_id)
order by item_number
