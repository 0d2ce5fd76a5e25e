-- Each protein group's intensity in each sample that has it.
-- snapshot: no
create view sample_intensity as
with cell as (
    select
        source, group_number, protein_group, protein_id,
        unnest(intensities) as intensity, generate_subscripts(intensities, 1) as sample_number
    from intensity_group
)
select
    source, sample, protein_group, protein_id,
    -- The intensity as the file gives it, made linear if the file has logarithms.
    intensity,
    -- Its log2, less the sample's log2_offset.
    log2(intensity) - log2_offset as log2_normalised,
    condition, sample_id, group_number
from cell join sample_quality using (source, sample_number)
where intensity > 0
