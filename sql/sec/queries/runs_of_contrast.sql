-- The runs of one contrast, the test's first.
select
    run, condition, condition = test as is_test, run in (from sec_scaled_run) as is_scaled,
    (select list(fraction order by fraction) from input_fraction where file_id = sec_run.file_id) as fractions,
    coalesce(slope, 'nan'::double) as slope,
    coalesce(intercept, 'nan'::double) as intercept
from sec_contrast join sec_run on condition in (test, control)
where contrast = $contrast order by is_test desc, file_id
