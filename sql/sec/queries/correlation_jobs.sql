-- Pairs are correlated for each run that has proteins to correlate, by its own thresholds.
select run, min_points, min_r, inside_window, high_confidence_r, max_apex_distance, is_heavy_last
from sec_rule join (select distinct run, is_heavy_last from numbered_profile) using (run)
order by run
