-- The runs of one condition, in the manifest's order.
select
    sec_run_scale.* exclude (file_id), heavy_end, heavy_end_basis, void_fraction, void_basis, peak_width,
    run in (from sec_scaled_run) as is_scaled
from sec_run_scale join sec_separation using (run)
where condition = $condition order by file_id
