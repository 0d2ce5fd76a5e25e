-- The abundance category of each protein that has one in every run of a condition.
create view sec_condition_abundance as
select
    condition,
    protein_id,
    -- The condition's runs. With one, the noise filter has nothing to go by and passes all.
    n_runs,
    -- The mean of the runs' categories.
    avg(category) as mean_category,
    -- The highest category less the lowest.
    max(category) - min(category) as category_range,
    -- Whether that range is below the setting category_noise.
    max(category) - min(category) < setting_number('category_noise') as is_reproducible
from sec_abundance join sec_run using (run)
group by condition, protein_id, n_runs
having count(*) = n_runs
