-- How each intensities source was read.
create view intensity_source as
with of_files as (
    select
        source, min(file_id) as file_id, arg_min(layout, file_id) as layout, arg_min(quantity, file_id) as quantity,
        arg_min(scale, file_id) as scale, max(measure) as measure
    from input_intensity_file join source_file using (file_id) group by source
)
select
    source,
    -- The program or the shape that was recognised.
    layout,
    -- The quantity that was read.
    quantity,
    -- What the file's values are: linear, log2, log10 or ln.
    scale,
    -- What the quantity grows with: mass or molecules. A relative one gives changes, but no shares.
    measure,
    -- mode, median or none.
    value as normalisation,
    -- Its samples.
    n_samples,
    -- Its protein groups.
    n_groups,
    file_id
from of_files
join (select source, value from source_setting where name = 'normalisation') using (source)
join (select source, count(*) as n_samples from sample group by source) using (source)
join (select source, count(*) as n_groups from intensity_group group by source) using (source)
