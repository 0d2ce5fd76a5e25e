with passed_over as (
    select file_id, line, protein_id, n_rows
    from input_elution anti join sec_profile using (file_id, line) join identifier using (identifier)
)
select
    file_id,
    min(line) as line,
    sum(n_rows)::bigint as rows_dropped,
    -- Isoforms give a few. Many suggest peptides, or several runs one above the other.
    if(sum(n_rows) > 0.2 * rows_read, 'warning', 'info') as level,
    format(
        '{:,} {} left out: further profiles of a protein ({}), of which the one with the largest sum is kept.',
        sum(n_rows)::bigint, if(sum(n_rows) = 1, 'row', 'rows'), examples(protein_id)
    ) as message
from passed_over join source_file using (file_id)
group by file_id, rows_read
