-- The edges of a contrast's two relabelled sides: the pairs of high confidence in every run of a side.
with runs as (
    select run, side, count(*) over (partition by side) as n_runs from network_relabelled_run where contrast = $contrast
),
edges as (
    select side, protein_a, protein_b
    from sec_pair join runs using (run)
    where high_confidence
    group by side, protein_a, protein_b, n_runs
    having count(*) = n_runs
)
select protein_a, protein_b, bool_or(side = 'test') as in_test, bool_or(side = 'control') as in_control
from edges
group by protein_a, protein_b
order by protein_a, protein_b
