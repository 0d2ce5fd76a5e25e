with listed as (
    select source, count(distinct complex) as n_known from known_complex_member group by source
),
counted as (
    select condition, source, n_known, count(complex) as n_tested, count(*) filter (is_detected) as n_detected
    from (select distinct condition from sec_run) cross join listed left join complex_detection using (condition, source)
    group by all
)
select 'info' as level, format(
    'In the condition "{}", {:,} of the {:,} complexes of "{}" were tested and {:,} detected. A test needs two '
    || 'measured members.', condition, n_tested, n_known, source, n_detected
) as message
from counted
