-- Each predicted interaction: whether its partners share a compartment, and whether it is known.
create view interaction_evidence as
with placed as materialized (
    select protein_id, compartments as places from location_consensus
),
with_first as materialized (
    select protein_a, protein_b, score, is_known, places as compartments_a
    from predicted_interaction left join placed on protein_id = protein_a
)
select
    protein_a,
    protein_b,
    -- Its interaction_score.
    score,
    is_known,
    share_compartment(compartments_a, places) as shares_compartment,
    compartments_a,
    places as compartments_b
from with_first left join placed on protein_id = protein_b
