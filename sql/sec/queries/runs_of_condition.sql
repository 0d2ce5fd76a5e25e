-- The runs of one condition, in the manifest's order.
select sec_run_scale.* exclude (file_id), heavy_end, void_fraction, peak_width, run in (from sec_scaled_run) as is_scaled
from sec_run_scale join sec_separation using (run)
where condition = $condition order by file_id
