-- The best pairs by interaction_score, down to where the estimated share of false pairs among them passes the setting
-- max_false_share. The estimate from markers is a lower bound, so more may be false: interaction_false_share has its basis.
create view confident_interaction as
with accepted as (
    select score as step, false_share from interaction_false_share where false_share <= setting_number('max_false_share')
),
estimated as (
    select protein_a, protein_b, score, false_share
    from leading_interaction asof join accepted on score >= step
)
select
    protein_a,
    protein_b,
    -- The pair's interaction_score.
    score,
    -- The estimated share of false pairs among all that reach this score: a lower bound, and not this pair's own risk.
    false_share,
    -- Whether a complexes or interactions source has the pair.
    is_known is not null as is_known
from estimated left join any_known_pair using (protein_a, protein_b)
