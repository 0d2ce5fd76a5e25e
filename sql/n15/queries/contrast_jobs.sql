-- Each contrast that has 15N runs is tested.
select contrast, label_bias, coalesce(trend, (select value = 'true' from setting where name = 'trend')) as trend
from contrast semi join n15_design using (contrast) order by contrast
