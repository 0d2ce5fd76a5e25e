-- Peaks are fitted in each run, with what the manifest says of its heavy end and void volume.
with given as (
    select
        source as run,
        any_value(value) filter (name = 'heavy_end') as heavy_end,
        any_value(value) filter (name = 'void_fraction') as void_fraction
    from source_setting group by source
)
select run, fractions, slope, intercept, lightest_standard, heaviest_standard, heavy_end, void_fraction
from sec_run_scale join given using (run) semi join sec_profile using (run)
order by run
