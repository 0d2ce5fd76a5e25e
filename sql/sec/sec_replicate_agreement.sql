-- How far each two runs of a condition agree.
create view sec_replicate_agreement as
with replicates as (
    select condition, a.run as run_a, b.run as run_b
    from sec_run as a join sec_run as b using (condition)
    where a.run < b.run
),
proteins as (
    select
        run_a, run_b,
        count(*) as n_passing,
        count(*) filter (a.status = 'complex' and b.status = 'complex') as n_complex,
        median(abs(a.apex_fraction - b.apex_fraction)) as median_apex_distance
    from replicates
    join sec_protein as a on a.run = run_a
    join sec_protein as b on b.run = run_b and b.protein_id = a.protein_id
    where a.status != 'filtered' and b.status != 'filtered'
    group by all
),
replicated_pair as (
    select * from sec_pair where run in (select unnest([run_a, run_b]) from replicates)
),
pairs as (
    select run_a, run_b, count(*) as n_pairs, count(*) filter (a.high_confidence and b.high_confidence) as n_high
    from replicates
    join replicated_pair as a on a.run = run_a
    join replicated_pair as b on b.run = run_b and b.protein_a = a.protein_a and b.protein_b = a.protein_b
    group by all
),
size as (
    select run, count(*) as n_own, count(*) filter (high_confidence) as n_own_high from replicated_pair group by run
)
select
    condition,
    -- One run.
    run_a,
    -- The other.
    run_b,
    -- Proteins that pass the quality filter in both.
    coalesce(n_passing, 0) as n_passing,
    -- Those that are complex in both.
    coalesce(n_complex, 0) as n_complex,
    -- The median of the fractions between a passing protein's two apexes.
    median_apex_distance,
    -- Pairs kept in both.
    coalesce(n_pairs, 0) as n_pairs,
    -- Pairs kept in both over pairs kept in either.
    coalesce(n_pairs, 0) / nullif(coalesce(a.n_own, 0) + coalesce(b.n_own, 0) - coalesce(n_pairs, 0), 0)
        as pair_jaccard,
    -- Pairs of high confidence in both.
    coalesce(n_high, 0) as n_high_confidence,
    -- Pairs of high confidence in both over those in either.
    coalesce(n_high, 0) / nullif(coalesce(a.n_own_high, 0) + coalesce(b.n_own_high, 0) - coalesce(n_high, 0), 0)
        as high_confidence_jaccard
from replicates
left join proteins using (run_a, run_b)
left join pairs using (run_a, run_b)
left join size as a on a.run = run_a
left join size as b on b.run = run_b
