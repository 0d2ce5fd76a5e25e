-- The normalised intensities for the website's plots, with a row for each protein group. In SQL, use sample_intensity.
create view intensity_profile as
with of_source as (
    select source, list(log2_offset order by sample_number) as offsets from sample_quality group by source
)
select
    source, protein_group, protein_id,
    -- Its log2_normalised in each sample, in thousandths, as a JSON list in the order of sample_number.
    lower(list_transform(
        list_zip(intensities, offsets), lambda pair: (1000 * (log2(nullif(pair[1], 0)) - pair[2]))::integer
    )::varchar) as log2_thousandths,
    group_number
from intensity_group join of_source using (source)
