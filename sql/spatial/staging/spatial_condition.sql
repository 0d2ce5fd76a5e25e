-- The maps that are replicates of a condition.
-- snapshot: no
create view spatial_condition as
select
    dataset,
    source,
    -- The condition that its source gives.
    value as condition,
    -- Its first file.
    file_id
from spatial_dataset join source_setting using (source)
where name = 'condition' and value is not null
