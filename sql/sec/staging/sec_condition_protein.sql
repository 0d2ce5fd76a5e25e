-- The proteins that pass the quality filter in every run of a condition.
-- snapshot: no
create view sec_condition_protein as
select
    condition,
    protein_id,
    -- Whether it is correlated in every run, and so could be in the network.
    bool_and(is_correlated) as is_correlated
from sec_protein join sec_run using (run)
where status != 'filtered'
group by condition, protein_id, n_runs
having count(*) = n_runs
