-- The contrasts of one source, with the keys in force.
select
    contrast, paired, block, coalesce(min_fold_change, setting_number('min_fold_change')) as min_fold_change,
    coalesce(trend, (select value = 'true' from setting where name = 'trend')) as trend
from contrast semi join (from compared_sample where source = $source) using (contrast)
order by contrast
