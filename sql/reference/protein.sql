insert into protein by name
with accession as (
    -- Tables fill their column of symbols with the accession where a gene has none.
    select key from alias_target where is_accession(key)
),
entry as (
    select
        protein_id, length_aa, mass_da,
        -- TAIR has a placeholder, and tables made from GFF keep its escapes.
        nullif(replace(replace(description, '%2C', ','), '%3B', ';'), 'no full name available') as description,
        if(upper(symbol) in (from accession), null, symbol) as symbol,
        -- UniProt has several entries for a locus and numbers none: reviewed and whole ones come first.
        row_number() over (
            order by precedence, coalesce(isoform, 0), identifier like 'tr|%',
                coalesce(input_protein.description like '%(Fragment%', false), file_id, line
        ) as entry_rank
    from input_protein
    join identifier using (identifier)
    join source_file using (file_id)
    join source using (source)
),
catalogue as (
    -- arg_min passes over NULL, so for each field the first entry that has it wins.
    select
        protein_id,
        arg_min(symbol, entry_rank) as symbol,
        arg_min(description, entry_rank) as description,
        arg_min(length_aa, entry_rank) as length_aa,
        arg_min(mass_da, entry_rank) as mass_da
    from entry group by protein_id
),
names as (
    select
        protein_id,
        arg_min(alias, (file_id, line, alias)) filter (is_symbol and upper(alias) not in (from accession)) as symbol,
        list(distinct alias) as every_name
    from input_alias join identifier using (identifier)
    group by protein_id
),
mention as (
    -- From each subject's `identifier_columns` and `protein_columns`.
    {{ protein_columns }}
),
known as (
    select protein_id, bool_or(in_reference) as in_reference from mention group by protein_id
)
select
    protein_id,
    coalesce(catalogue.symbol, names.symbol) as symbol,
    description,
    length_aa,
    mass_da,
    nullif(array_to_string(list_sort(list_filter(
        every_name, lambda name: name is distinct from coalesce(catalogue.symbol, names.symbol)
    )), ' '), '') as other_names,
    in_reference
from known left join catalogue using (protein_id) left join names using (protein_id)
order by protein_id
