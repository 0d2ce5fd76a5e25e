with member as (
    select file_id, line, complex, subunit, protein_id, is_resolved
    from input_complex_member join known_identifier using (file_id, identifier)
    where subunit is not null
),
unknown as (
    select file_id, min(line) as line, subunit from member group by file_id, complex, subunit having not bool_or(is_resolved)
)
select
    file_id,
    max(line) as line,
    'error' as level,
    format('{} is in the subunits {} of "{}", and its spectra cannot be divided. Make them one subunit with `copies`.',
        protein_id, examples(subunit), complex) as message
from member
where protein_id is not null and exists (from search)
group by file_id, complex, protein_id
having count(distinct subunit) > 1

union all
select file_id, min(line), 'warning', format(
    'No other source names the proteins of these subunits, so their occupancy is 0: {}. Are they spelt right?', examples(subunit)
)
from unknown where exists (from search) group by file_id
