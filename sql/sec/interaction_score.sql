-- How much the runs speak for two proteins sharing a complex, for every pair that is together in a run.
-- snapshot: no
create view interaction_score as
select
    a.protein_id as protein_a,
    b.protein_id as protein_b,
    -- From 0 to 1. It ranks pairs and is no probability: interaction_evaluation has the threshold.
    millionths / 1e6 as score,
    -- Whether both are proteins of the known complexes, so that the score is from a model that saw neither.
    a.fold is not null and b.fold is not null as is_held_out
from scored_pair
join scored_protein as a on a.protein_number = number_a
join scored_protein as b on b.protein_number = number_b
