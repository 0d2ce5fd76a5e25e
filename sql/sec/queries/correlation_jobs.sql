-- Pairs are correlated for each run that has proteins to correlate, by its own thresholds.
select run, min_points, min_r, inside_window, high_confidence_r, max_apex_distance, coalesce(slope > 0, false) as is_heavy_last
from sec_rule join sec_run using (run) semi join numbered_profile using (run)
order by run
