-- A table with a row for each peptide and protein repeats a shared peptide's spectra.
with repeated as (
    select file_id, peptide, max(line) as line
    from input_peptide
    group by file_id, position, peptide, spectral_count
    having count(distinct identifier) > 1
)
select
    file_id,
    min(line) as line,
    'warning' as level,
    format('Peptides that stand under several proteins with the same count were counted each time: {:,} ({}). '
        || 'Give a shared peptide one row, with its proteins as "a;b".',
        count(distinct peptide), examples(peptide)) as message
from repeated
group by file_id
