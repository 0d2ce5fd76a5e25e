insert into known_pair by name
with given as (
    select source, least(partner_a, partner_b) as protein_a, greatest(partner_a, partner_b) as protein_b, is_resolved, score
    from known_interaction join source_file using (file_id)
    where partner_a != partner_b

    union all
    select source, a.protein_id, b.protein_id, a.is_resolved and b.is_resolved, null
    from known_complex_member as a join known_complex_member as b using (source, complex)
    where a.protein_id < b.protein_id
)
select source, protein_a, protein_b, bool_or(is_resolved) as is_resolved, max(score) as score
from given
group by all
order by all
