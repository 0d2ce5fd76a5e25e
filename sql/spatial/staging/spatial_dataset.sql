-- The spatial maps.
-- snapshot: no
create view spatial_dataset as
select
    dataset,
    source,
    -- Its first file.
    min(file_id) as file_id,
    -- Its files.
    count(*) as n_files,
    -- Its fractions.
    sum(len(headers))::integer as n_fractions
from spatial_file
group by dataset, source
