insert into peptide_set_count by name
with by_peptide as (
    select search_id, experiment_id, peptide_id, count(*) as n_psms
    from search_psm join experiment_run using (search_id, run_id)
    where status = 'passed'
    group by all
)
select search_id, experiment_id, set_id, sum(n_psms) as n_psms, count(*) as n_peptides
from by_peptide join search_peptide using (search_id, peptide_id)
group by all
