insert into orthologue by name
with counterpart as (
    select counterpart, coalesce(agi_locus(counterpart), own.protein_id, canonical.protein_id, counterpart) as arabidopsis_id
    from (select counterpart, accession_key(counterpart) as wanted from input_orthologue group by counterpart)
    left join protein_name as own on own.key = wanted
    left join protein_name as canonical on canonical.key = canonical_key(wanted)
),
given as (
    select
        source, precedence, arabidopsis_id,
        unnest(names) as name, generate_subscripts(names, 1) as breadth
    from (
        select file_id, counterpart, [key] || string_split(upper(other_names), ';') || [crop_gene(key)] as names
        from input_orthologue join identifier using (identifier)
    )
    join counterpart using (counterpart) join source_file using (file_id) join source using (source)
),
-- A table may name the gene where a sample names its protein: Solyc01g005000.3 for Solyc01g005000.3.1.
named as (
    select protein_id, key, regexp_extract(key, '^[^\s|]+') as word
    from identifier where resolved_by != 'locus' and exists (from input_orthologue)
),
shortened as (
    select protein_id, unnest(names) as name, generate_subscripts(names, 1) as n_cut
    from (
        select protein_id, [key, word] || list_transform(
            [1, 2, 3], lambda n: regexp_replace(word, '(\.P|\.T?\d{1,2}|_[PT]\d+|-[PR][A-Z]){' || n || '}$', '')
        ) || [crop_gene(key)] as names
        from named where agi_locus(protein_id) is null
    )
)
select distinct protein_id, arabidopsis_id, source
from shortened join given using (name)
where name != '' and protein_id != arabidopsis_id
qualify rank() over (partition by protein_id order by precedence, n_cut, breadth) = 1
order by all
