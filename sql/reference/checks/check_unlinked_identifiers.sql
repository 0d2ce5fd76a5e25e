-- An identifier that stays as written among loci meets no marker and no abundance, and nothing else shows it.
with as_written as (
    select identifier, first_use from identifier
    -- Those with a locus in them have a warning of their own.
    where resolved_by = 'as written' and not regexp_matches(key, 'AT[1-5CM]G\d{5}(\D|$)')
),
not_a_symbol as (
    select identifier from listed_identifier where resolved_by = 'as written'
),
used as (
    -- From each subject's `identifier_columns`.
    {{ identifiers_to_link }}
    -- In these two, a gene symbol is a link too.
    union all select file_id, line, identifier from input_location semi join not_a_symbol using (identifier)
    union all select file_id, line, identifier from sample_protein join sample using (sample_id)
        where kind != 'list' or identifier in (select identifier from not_a_symbol)
),
-- For these, orthologue_coverage says what has found no counterpart.
of_other_plant as (
    select file_id from sample semi join orthologue_coverage using (source)
),
store as (
    select
        bool_or(resolved_by != 'as written' and agi_locus(protein_id) is not null) as has_loci,
        bool_or(first_use not in ('counts', 'list')) as has_reference
    from (select distinct protein_id, resolved_by, first_use from identifier)
)
select
    file_id,
    min(line) as line,
    'warning' as level,
    format(
        'Identifiers that lead to {} were kept as written: {:,} ({}). In a sample they are unassigned unless '
        || 'a marker has the same name. An `aliases` source can link accessions, and `orthologues` another plant''s proteins; gene symbols resolve only in '
        || 'lists, markers, complexes and interactions.',
        if(has_loci, 'no locus', 'no protein of the reference data'), count(distinct identifier), examples(identifier)
    ) as message
from used join as_written using (identifier) cross join store
where (has_loci or (has_reference and first_use in ('counts', 'list'))) and file_id not in (from of_other_plant)
group by file_id, has_loci
