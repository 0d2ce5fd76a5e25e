insert into annotation by name
with written as (
    select identifier, agi_locus(identifier) as locus from input_annotation group by identifier
),
resolved as (
    select identifier, coalesce(locus, protein_id, identifier) as protein_id
    from written
    left join (select * from protein_name where resolved_by != 'symbol') as named
        on named.key = accession_key(written.identifier)
),
own as (
    select source, protein_id, term from input_annotation join resolved using (identifier) join source_file using (file_id)
)
select source, protein_id, term from own
union
select own.source, orthologue.protein_id, term from orthologue join own on own.protein_id = arabidopsis_id
order by all
