-- The pairs of each run whose elution profiles correlate.
-- snapshot: no
create view sec_pair as
select
    a.run,
    a.protein_id as protein_a,
    b.protein_id as protein_b,
    -- Pearson's r over the fractions in which both are present, to ten decimals.
    r,
    -- The fractions that r is taken over.
    n_points::integer as n_points,
    abs(a.apex_fraction - b.apex_fraction) as apex_distance,
    -- Whether r reaches high_confidence_r, with apexes at most max_apex_distance apart.
    high_confidence,
    -- The window's last fraction: the heavier protein's expected one, or without a calibration the run's last.
    case when a.is_heavy_last then greatest(a.window_end, b.window_end) else least(a.window_end, b.window_end) end as window_end,
    -- The fractions of the window in which both are present.
    n_window_points::integer as n_window_points
from numbered_pair
join numbered_profile as a on a.profile_number = number_a
join numbered_profile as b on b.profile_number = number_b
