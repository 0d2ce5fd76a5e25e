-- The pairs whose interaction_score reaches the threshold for the setting target_precision. That precision is
-- measured among proteins of known complexes; among all proteins it is likely to be lower.
create view predicted_interaction as
with known as (
    select distinct protein_a, protein_b from known_pair
)
select
    protein_a,
    protein_b,
    -- The pair's interaction_score.
    score,
    -- Whether a complexes or interactions source has the pair.
    known.protein_a is not null as is_known
from interaction_score left join known using (protein_a, protein_b)
where score >= (select threshold from interaction_evaluation where is_stored)
