-- The pairs whose interaction_score reaches the threshold for the setting target_precision. That precision holds among
-- proteins of known complexes. Among all proteins most of these pairs may be false: see confident_interaction.
create view predicted_interaction as
select
    protein_a,
    protein_b,
    -- The pair's interaction_score.
    score,
    -- Whether a complexes or interactions source has the pair.
    is_known is not null as is_known
from leading_interaction left join any_known_pair using (protein_a, protein_b)
where score >= (select threshold from interaction_evaluation where is_stored)
