insert into sec_run by name
with given as (
    select
        source as run,
        any_value(value) filter (name = 'condition') as condition,
        any_value(value) filter (name = 'calibration') as calibration
    from source_setting
    group by source
),
fractions as (
    select source as run, file_id, count(*) as n_fractions, min(fraction) as first_fraction, max(fraction) as last_fraction
    from input_fraction join source_file using (file_id)
    group by all
),
fitted as (
    select
        source as run,
        count(*) as n_standards,
        regr_slope(fraction, ln(mass_da) order by line) as slope,
        regr_intercept(fraction, ln(mass_da) order by line) as intercept,
        regr_r2(fraction, ln(mass_da) order by line) as r_squared
    from input_standard join source_file using (file_id)
    group by source
)
select
    run, condition, n_fractions, first_fraction, last_fraction, n_standards, r_squared, file_id,
    count(*) over (partition by condition) as n_runs,
    coalesce(slope, (calibration ->> 'slope')::double) as slope,
    coalesce(intercept, (calibration ->> 'intercept')::double) as intercept
from fractions join given using (run) left join fitted using (run)
order by file_id
