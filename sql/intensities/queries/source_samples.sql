-- The samples of one source, with their conditions. A check refuses a sample that has several.
select sample_id, sample, min(condition) as condition from sample left join sample_condition using (source, sample)
where source = $source group by sample_id, sample order by sample_id
