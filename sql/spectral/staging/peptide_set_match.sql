insert into peptide_set_match by name
with first_match as materialized (
    select *, count(*) over (partition by search_id, experiment_id, set_id) = 1 as is_unique
    from peptide_set_count join peptide_set_group using (search_id, set_id)
),
-- Groups with no PSM of their own go, so a peptide shared with one may now be unique.
second_match as materialized (
    select * replace (count(*) over (partition by search_id, experiment_id, set_id) = 1 as is_unique)
    from first_match semi join (from first_match where is_unique) using (search_id, experiment_id, group_id)
),
-- MSpC counts shared peptides towards the minimum too.
too_few as (
    select search_id, experiment_id, group_id
    from second_match join search using (search_id)
    where min_unique_peptides > 1
    group by search_id, experiment_id, group_id, min_unique_peptides
    having sum(n_peptides) filter (is_unique or rules = 'mspc') < min_unique_peptides
),
surviving as (
    from second_match anti join too_few using (search_id, experiment_id, group_id)
)
-- Those groups' shared PSMs go to the others by default. MSpC does not match a third time.
select
    search_id, experiment_id, set_id, group_id, n_psms, n_peptides,
    if(rules = 'mspc', is_unique, count(*) over (partition by search_id, experiment_id, set_id) = 1) as is_unique
from surviving join search using (search_id)
