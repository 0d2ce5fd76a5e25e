-- The samples of one source in each of its contrasts, in the order in which they pair up.
select contrast, sample, own.sample_number, is_test, coalesce(log2_offset, 0) as log2_offset
from compared_sample as own left join sample_quality using (source, sample)
where source = $source order by contrast, is_test desc, place, own.sample_number
