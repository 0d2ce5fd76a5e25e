-- The samples of one source, with their conditions.
select sample_id, sample, condition from sample left join sample_condition using (source, sample)
where source = $source order by sample_id
