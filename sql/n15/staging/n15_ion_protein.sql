insert into n15_ion_protein by name
with named as (
    select file_id, ion_id, sequence, unnest(identifiers) as identifier, unnest(generate_series(1, len(identifiers))) as place
    from n15_ion
),
candidate as (
    select file_id, ion_id, sequence, protein_id, min(place) as place
    from named join identifier using (identifier) group by all
),
supported as (
    select
        *,
        count(distinct sequence) over (partition by file_id, protein_id) as n_sequences,
        -- A table may repeat a peptide under each of its proteins, as Protein Prospector does.
        count(distinct protein_id) over (partition by file_id, sequence) as n_proteins
    from candidate
)
-- A shared peptide goes to the protein with the most peptides, and then to the first that is named.
select file_id, ion_id, first(protein_id order by n_sequences desc, place) as protein_id, max(n_proteins) > 1 as is_shared
from supported group by file_id, ion_id order by file_id, ion_id
