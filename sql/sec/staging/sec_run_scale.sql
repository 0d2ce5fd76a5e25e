-- Each run's fractions, with its calibration and the range of its standards.
-- snapshot: no
create view sec_run_scale as
with standards as (
    select source as run, min(mass_da) as lightest, max(mass_da) as heaviest
    from input_standard join source_file using (file_id) group by source
),
numbered as (
    select file_id, list(fraction order by fraction) as fractions, bool_and(header ilike '%ibaq%') as is_molar
    from input_fraction group by file_id
)
select
    run,
    condition,
    file_id,
    -- The fractions' numbers, rising.
    fractions,
    -- The calibration's slope.
    slope,
    -- The calibration's intercept.
    intercept,
    -- The mass in daltons of the lightest standard.
    lightest as lightest_standard,
    -- The mass in daltons of the heaviest.
    heaviest as heaviest_standard,
    -- Whether the headers say iBAQ, which already counts molecules.
    is_molar
from sec_run join numbered using (file_id) left join standards using (run)
