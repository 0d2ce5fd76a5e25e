-- What is known of one source's samples. Where it has several files, the file is a factor too.
select sample, factor, value from sample_design where source = $source
union all
select sample, 'file', file_name from sample join source_file using (source, file_id)
where source = $source and 'file' not in (select factor from sample_design where source = $source)
order by all
