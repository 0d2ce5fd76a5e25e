-- The kept pairs of each run, by where their window ends, which may be past the last fraction.
create view sec_r_by_window as
select
    run,
    -- The window's last fraction.
    window_end,
    count(*) as n_pairs,
    mean_of_r(r) as mean_r,
    median(r) as median_r
from sec_pair
group by run, window_end
