-- One source's samples, each with the other texts that a design may know it by.
with raw_file as (
    select file_label, min(raw_file) as raw_file
    from input_raw_file join source_file using (file_id) where source = $source
    group by file_label having count(distinct raw_file) = 1
)
select sample, coalesce(header, name) as header, raw_file, sample_id as place
from sample left join input_sample using (file_id, position)
left join raw_file on file_label = regexp_extract(name, '^F\d+\b')
where source = $source
union all
select sample, null, null, min(line) from input_srm join source_file using (file_id) where source = $source group by sample
order by place, sample
