-- The pairs that are predicted or confident, by name.
-- snapshot: no
create view leading_interaction as
select
    a.protein_id as protein_a,
    b.protein_id as protein_b,
    -- The pair's interaction_score.
    millionths / 1e6 as score
from leading_pair
join scored_protein as a on a.protein_number = number_a
join scored_protein as b on b.protein_number = number_b
