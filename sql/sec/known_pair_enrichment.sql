insert into known_pair_enrichment by name
-- Each run on its own, and under an empty name what all runs of a condition have.
with candidate as (
    select condition, run, protein_id from sec_protein join sec_run using (run) where is_correlated
    union all select condition, '', protein_id from sec_condition_protein where is_correlated
),
kept as (
    select condition, run, protein_a, protein_b, high_confidence from sec_pair join sec_run using (run)
    union all select condition, '', protein_a, protein_b, high_confidence from sec_condition_pair
),
possible as (
    select condition, run, count(*) * (count(*) - 1) // 2 as n_possible from candidate group by all
),
with_first as materialized (
    select source, condition, run, protein_b from known_pair join candidate on protein_id = protein_a
),
possible_known as (
    select source, condition, run, count(*) as n_known
    from with_first semi join (select condition, run, protein_id as protein_b from candidate) using (condition, run, protein_b)
    group by all
),
predicted as (
    select condition, run, n_kept, n_high
    from (select run, count(*) as n_kept, count_if(high_confidence)::bigint as n_high from sec_pair group by run)
    join sec_run using (run)
    union all select condition, '', count(*), count_if(high_confidence)::bigint from sec_condition_pair group by condition
),
predicted_known as (
    select source, condition, run, count(*) as n_kept_known, count(*) filter (high_confidence) as n_high_known
    from kept join known_pair using (protein_a, protein_b)
    group by all
),
counted as (
    select
        source, condition, nullif(run, '') as run, high_confidence,
        coalesce(if(high_confidence, n_high_known, n_kept_known), 0) as a,
        coalesce(if(high_confidence, n_high, n_kept), 0) - a as b,
        coalesce(n_known, 0) - a as c,
        n_possible - a - b - c as d
    from possible
    cross join (select distinct source from known_pair)
    cross join (values (false), (true)) as confidence(high_confidence)
    left join possible_known using (source, condition, run)
    left join predicted using (condition, run)
    left join predicted_known using (source, condition, run)
)
select
    source, condition, run, high_confidence,
    a as predicted_known, b as predicted_unknown, c as other_known, d as other_unknown,
    (a / nullif(a + b, 0)) / nullif(c / nullif(c + d, 0), 0) as fold_enrichment,
    binomial_p(a, b, c, d) as binomial_p,
    chi_square(a, b, c, d) as chi_square,
    chi_square_p(a, b, c, d) as chi_square_p,
    fisher_p(a, b, c, d) as fisher_p
from counted
order by all
