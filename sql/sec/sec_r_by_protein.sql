-- The kept pairs of each protein in each run.
create view sec_r_by_protein as
with partner as (
    select run, protein_a as protein_id, r, high_confidence from sec_pair
    union all select run, protein_b, r, high_confidence from sec_pair
)
select
    run,
    protein_id,
    count(*) as n_pairs,
    -- Those of high confidence.
    count_if(high_confidence)::bigint as n_high_confidence,
    mean_of_r(r) as mean_r,
    median(r) as median_r
from partner
group by run, protein_id
