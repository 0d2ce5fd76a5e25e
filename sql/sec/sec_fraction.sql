-- The fractions of each run.
create view sec_fraction as
with numbered as (
    select file_id, fraction, header, row_number() over (partition by file_id order by fraction) as position
    from input_fraction
),
cell as (
    select file_id, unnest(intensities) as intensity, unnest(generate_series(1, len(intensities))) as position
    from sec_profile
),
filled as (
    select file_id, position, count(*) filter (intensity > 0) as n_proteins from cell group by all
)
select
    run,
    fraction,
    -- Its place in the lists of sec_profile, from 1.
    position,
    -- Its column's header, or its label in a long table.
    header,
    -- The proteins present in it.
    n_proteins,
    -- The mass in daltons that elutes here, by the calibration.
    apparent_mass(fraction, slope, intercept) as apparent_mass_da
from numbered join sec_run using (file_id) join filled using (file_id, position)
