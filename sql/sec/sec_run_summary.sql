-- What became of each run's proteins, and its pairs.
create view sec_run_summary as
with pairs as (
    select run, count(*) as n_pairs, count_if(high_confidence)::bigint as n_high_confidence
    from sec_pair group by run
)
select
    run,
    condition,
    -- Its distinct proteins.
    count(*) as n_proteins,
    -- Those that pass the quality filter.
    count(*) filter (status != 'filtered') as n_passing,
    -- Those that elute early enough to be in a complex.
    count(*) filter (status = 'complex') as n_complex,
    -- Those that elute where their monomer would.
    count(*) filter (status = 'monomer') as n_monomer,
    -- Those that elute later.
    count(*) filter (status = 'degraded') as n_degraded,
    -- Those that pass, but have no mass or no calibration.
    count(*) filter (status = 'unknown') as n_unknown,
    -- The pairs that are kept.
    coalesce(any_value(n_pairs), 0) as n_pairs,
    -- The pairs of high confidence.
    coalesce(any_value(n_high_confidence), 0) as n_high_confidence
from sec_protein join sec_run using (run) left join pairs using (run)
group by run, condition
