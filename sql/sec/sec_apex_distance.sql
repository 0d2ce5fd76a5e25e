-- How far apart the apexes of kept pairs lie, for pairs that a source knows and for the others.
create view sec_apex_distance as
with counted as (
    select run, coalesce(is_known, false) as is_known, apex_distance, count(*) as n_pairs
    from sec_pair left join any_known_pair using (protein_a, protein_b)
    group by all
)
select
    run,
    -- Whether a complexes or interactions source has the pairs.
    is_known,
    apex_distance,
    n_pairs,
    -- Their share of the run's known pairs, or of its other pairs.
    n_pairs / sum(n_pairs) over (partition by run, is_known) as share
from counted
