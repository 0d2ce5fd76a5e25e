-- Runs in which the profiles were each scaled to one maximum or one sum before loading, and so hold no abundance.
-- snapshot: no
create view sec_scaled_run as
with profile as (
    select run, list_max(intensities) as highest, list_sum(intensities) as total
    from sec_profile
    where list_max(intensities) > 0
)
select run
from profile
group by run
having count(*) >= 20 and (max(highest) < 1.001 * min(highest) or max(total) < 1.05 * min(total))
