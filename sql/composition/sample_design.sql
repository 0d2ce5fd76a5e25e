insert into sample_design by name
with given as (
    select source, sample, factor, value, 1 as preference from design_match
    union all
    select source, sample, factor, value, 2 from input_sample_factor join sample using (file_id, position)
)
select source, sample, factor, value
from given
where factor != 'condition' or source not in (select source from condition_pattern)
qualify preference = min(preference) over (partition by source, lower(factor))
order by all
