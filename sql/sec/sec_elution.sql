-- Each elution profile as one row, to draw it.
create view sec_elution as
with scaled as (
    select run, protein_id, intensities, list_max(intensities) as highest from sec_profile
)
select
    run,
    protein_id,
    -- Each fraction's intensity in thousandths of the highest, parted by spaces.
    array_to_string(list_transform(intensities, lambda each: round(1000 * each / highest)::integer), ' ') as profile
from scaled where highest > 0
