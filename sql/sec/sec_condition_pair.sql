-- The pairs that are kept in every run of a condition.
-- snapshot: no
create view sec_condition_pair as
with in_all as (
    select condition, protein_a, protein_b, mean_of_r(r) as r, bool_and(high_confidence) as high_confidence
    from sec_pair join sec_run using (run)
    where n_runs > 1
    group by condition, protein_a, protein_b, n_runs
    having count(*) = n_runs

    -- A single run's millions of pairs need no grouping.
    union all
    select condition, protein_a, protein_b, r, high_confidence
    from sec_pair join sec_run using (run)
    where n_runs = 1
)
select
    condition,
    protein_a,
    protein_b,
    -- The mean of r over the runs.
    r,
    -- Whether it has high confidence in every run, which makes it an edge of the network.
    high_confidence
from in_all
