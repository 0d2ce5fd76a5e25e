-- The length that the proteins sources give each identifier of a search or a count table. An isoform has only its own.
-- snapshot: no
create view catalogue_length as
with wanted as (
    select identifier, key, protein_id, isoform, isoform_number(identifier) is not null as names_isoform
    from identifier
    where identifier in (select identifier from search_member union all select identifier from input_count)
),
entry as (
    select protein_id, key, isoform, length_aa, sequence, precedence, file_id, line
    from input_protein join identifier using (identifier) join source_file using (file_id) join source using (source)
    where length_aa is not null
)
select
    identifier,
    length_aa,
    -- The amino acid sequence, if that entry has one.
    sequence
from wanted join entry using (protein_id)
-- UniProt numbers isoforms otherwise than TAIR, so a number holds only under the name that has it, or by its alias.
where case
    when entry.key = wanted.key then not names_isoform or coalesce(entry.isoform, 1) = wanted.isoform
    when names_isoform then false
    else coalesce(entry.isoform = wanted.isoform, true)
end
qualify row_number() over (
    partition by identifier
    order by entry.key != wanted.key, entry.isoform is distinct from wanted.isoform, precedence, entry.isoform, file_id, line
) = 1
