with stored as (
    from interaction_evaluation where is_stored
),
counted as (
    select
        count(*) filter (millionths / 1e6 >= threshold) as n_above,
        any_value(false_positive_rate) * (select sum(n_partners) from scored_protein) as n_by_chance
    from scored_pair, stored
)
select 'warning' as level,
    'No interaction_score reaches `target_precision` on held-out pairs, so predicted_interaction is empty. '
    || 'Lower it, or add runs.' as message
from stored where threshold is null

union all
select if(n_by_chance > 0.8 * n_above, 'warning', 'info'), format(
    'predicted_interaction has {:,} pairs. The held-out rate of false positives, {:.3g}%, would alone give about {:,}: '
    || 'the precision of {:.2f} holds only among proteins of known complexes.',
    n_above, 100 * false_positive_rate, round(n_by_chance)::bigint, precision
)
from stored, counted where threshold is not null
