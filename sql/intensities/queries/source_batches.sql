-- The sets of one source's samples that share a batch, a pair or anything else that varies within a condition.
with varying as (
    select factor from sample_design join sample_condition using (source, sample)
    where source = $source group by factor, condition having count(distinct value) > 1
)
select list(sample_id order by sample_id) as sample_ids
from sample_design semi join varying using (factor) join sample using (source, sample)
where source = $source group by factor, value order by factor, value
