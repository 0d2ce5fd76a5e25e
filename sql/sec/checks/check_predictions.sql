with stored as (
    from interaction_evaluation where is_stored
),
predicted as (
    select count(*) as n_predicted from leading_pair where millionths / 1e6 >= (select threshold from stored)
),
estimated as (
    select arg_max(false_share, score) as false_share from interaction_false_share where score <= (select threshold from stored)
),
confident as (
    select
        coalesce(max(n_pairs) filter (false_share <= setting_number('max_false_share')), 0) as n_confident,
        min(false_share) as least_share,
        -- The held-out pairs give no lower bound.
        case when bool_and(basis = 'markers') then ' or more' else '' end as or_more
    from interaction_false_share
)
select 'warning' as level,
    'No interaction_score reaches `target_precision` on held-out pairs, so predicted_interaction is empty. '
    || 'Lower it, or add runs.' as message
from stored where threshold is null

union all
select case when false_share > 0.8 then 'warning' else 'info' end, format(
    'predicted_interaction has {:,} pairs, of which an estimated {:.0f}%{} are false: the precision of {:.2f} holds '
    || 'only among proteins of known complexes. confident_interaction has the {:,} best pairs, whose estimate is at most {:g}%.',
    predicted.n_predicted, 100 * false_share, or_more, precision, n_confident, 100 * setting_number('max_false_share')
)
from stored, predicted, estimated, confident where threshold is not null and n_confident > 0

union all
select 'warning', format(
    'confident_interaction is empty: even of the best pairs an estimated {:.0f}%{} are false, and `max_false_share` is {:g}. '
    || 'Use interaction_score and predicted_interaction only to rank a protein''s candidates, or add runs.',
    100 * least_share, or_more, setting_number('max_false_share')
)
from stored, confident where n_confident = 0
