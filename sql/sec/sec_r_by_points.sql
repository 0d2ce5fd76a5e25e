-- The kept pairs of each run, by the number of fractions behind their r.
create view sec_r_by_points as
select
    run,
    -- The fractions that r is taken over.
    n_points,
    count(*) as n_pairs,
    mean_of_r(r) as mean_r,
    median(r) as median_r
from sec_pair
group by run, n_points
