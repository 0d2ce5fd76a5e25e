-- Pairs are correlated for each run that has proteins to correlate, by its own thresholds.
select run, min_points, min_r, inside_window, high_confidence_r, max_apex_distance
from sec_rule semi join (from sec_protein where is_correlated) using (run)
order by run
