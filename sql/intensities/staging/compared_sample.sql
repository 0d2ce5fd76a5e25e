-- The samples of each contrast, in the sources of intensities or spectra that have both of its conditions.
-- snapshot: no
create view compared_sample as
with listed as (
    select source, sample, min(place) as place
    from sample join condition_pattern using (source) where sample = pattern or sample glob pattern
    group by source, sample
    union all
    select source, sample, min(line) from design_match where factor = 'condition' group by source, sample
),
measured as (
    select
        source, sample, sample_id, kind, coalesce(place, 0) as place,
        row_number() over (partition by source order by sample_id) as sample_number
    from sample left join listed using (source, sample)
    where kind != 'list'
)
select
    contrast, source, sample, sample_id, sample_number, kind,
    -- Whether it is of the test condition.
    condition = test as is_test,
    -- Its place in `conditions` or in the design, by which replicates pair up.
    place
from measured join sample_condition using (source, sample) join contrast on condition in (test, control)
qualify count(distinct condition) over (partition by contrast, source) = 2
