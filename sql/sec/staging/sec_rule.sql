insert into sec_rule by name
with given as (
    select source as run, map(list(name), list(value)) as value
    from source_setting semi join sec_run on source = run
    group by source
)
select
    run,
    value['min_adjacent_fractions'] as min_adjacent_fractions,
    value['min_peak_fractions'] as min_peak_fractions,
    value['peak_threshold'] as peak_threshold,
    value['complex_shift'] as complex_shift,
    value['degraded_shift'] as degraded_shift,
    value['min_points'] as min_points,
    value['correlation_range'] = 'window' as inside_window,
    value['min_r'] as min_r,
    value['high_confidence_r'] as high_confidence_r,
    value['max_apex_distance'] as max_apex_distance
from given
order by run
