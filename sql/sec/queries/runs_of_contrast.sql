-- The runs of one contrast, the test's first. A condition's calibration is that of its first run that has one.
select
    run, condition, condition = test as is_test, run in (from sec_scaled_run) as is_scaled,
    (select list(fraction order by fraction) from input_fraction where file_id = sec_run.file_id) as fractions,
    coalesce(arg_min(slope, file_id) over (partition by condition), 'nan'::double) as slope,
    coalesce(arg_min(intercept, file_id) over (partition by condition), 'nan'::double) as intercept
from sec_contrast join sec_run on condition in (test, control)
where contrast = $contrast order by is_test desc, file_id
