-- The condition of each sample that is in one, SRM replicates among them.
create view sample_condition as
with every_sample as (
    select source, sample from sample union select source, sample from input_srm join source_file using (file_id)
)
select source, sample, condition
from every_sample join condition_pattern using (source)
where sample = pattern or sample glob pattern
union
select source, sample, value from sample_design where factor = 'condition'
