-- Rows that turn out to give no pair or no member once their identifiers are resolved.
with lost as (
    select file_id, line, partner_a is null or partner_b is null as is_ambiguous, true as is_whole_row
    from known_interaction
    where is_ambiguous or partner_a = partner_b

    union all
    select file_id, line, true, count(protein_id) = 0
    from input_complex_member join known_identifier using (file_id, identifier)
    group by file_id, line
    having count(protein_id) < count(*)
),
ambiguous as (
    select file_id, examples(identifier) as symbols from known_identifier where protein_id is null group by file_id
)
select
    file_id,
    min(line) as line,
    count(*) filter (is_whole_row) as rows_dropped,
    if(is_ambiguous, 'warning', 'info') as level,
    format('{:,} {} ', count(*), if(count(*) = 1, 'row', 'rows')) || case
        when not is_ambiguous then 'left out: two names of one protein.'
        when is_whole_row then 'left out: a gene symbol of several proteins (' || symbols || ').'
        else 'lost a member: a gene symbol of several proteins (' || symbols || ').'
    end as message
from lost left join ambiguous using (file_id)
group by file_id, is_ambiguous, is_whole_row, symbols
