-- The kept pairs of each calibrated run, by retention shift. A pair counts under the shift of each of its proteins,
-- and once if they have the same.
create view sec_r_by_shift as
with shifted as (
    select run, protein_id, shift from sec_protein where shift is not null
),
-- Left to itself, the optimiser may join the proteins with each other first.
with_first as materialized (
    select run, shift as first_shift, protein_b as protein_id, r
    from sec_pair join shifted using (run) where protein_id = protein_a
),
pair as (
    select run, unnest(list_distinct([first_shift, shift])) as shift, r
    from with_first join shifted using (run, protein_id)
)
select
    run,
    -- The retention shift.
    shift,
    count(*) as n_pairs,
    mean_of_r(r) as mean_r,
    median(r) as median_r
from pair
group by run, shift
