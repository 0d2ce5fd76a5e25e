-- The same measurements read twice would weigh double in NPAS.
with merged_file as (
    select distinct file_id, source, path, sha256, dataset.dataset
    from source_file join dataset using (file_id, source)
    where in_npas
)
select
    later.file_id,
    'warning' as level,
    format('This file is the same as {} of source "{}", so it counts twice in NPAS.',
        min(earlier.path), min(earlier.source)) as message
from merged_file as later
join merged_file as earlier on earlier.sha256 = later.sha256 and earlier.file_id < later.file_id
-- Members of one archive share its checksum, and two sources may pick different samples of one file.
where earlier.dataset = later.dataset or (earlier.path != later.path and later.path not ilike '%.zip/%')
group by later.file_id
