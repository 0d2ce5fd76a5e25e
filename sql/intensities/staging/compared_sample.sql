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
-- A run whose folder is in the same condition would count twice.
in_its_folder as (
    select own.source, own.sample
    from sample as own
    join search_experiment on search_id = own.file_id and experiment_id = own.position
    join experiment_run as run using (search_id, experiment_id)
    join experiment_run as pool on (pool.search_id, pool.run_id) = (run.search_id, run.run_id) and pool.experiment_id != run.experiment_id
    join sample as folder on (folder.file_id, folder.position) = (pool.search_id, pool.experiment_id)
    join sample_condition as of_own on (of_own.source, of_own.sample) = (own.source, own.sample)
    join sample_condition as of_folder on (of_folder.source, of_folder.sample, of_folder.condition) = (folder.source, folder.sample, of_own.condition)
    where is_in_pool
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
from measured anti join in_its_folder using (source, sample) join sample_condition using (source, sample)
join contrast on condition in (test, control)
qualify count(distinct condition) over (partition by contrast, source) = 2
