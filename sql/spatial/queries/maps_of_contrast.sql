-- The maps of one contrast, the test's first, with the keys of their sources.
with given as (
    select source, map(list(name), list(value)) as value from source_setting group by source
),
headed as (
    select dataset, list(header order by fraction_number) as headers from spatial_fraction group by dataset
)
select
    dataset, source, file_name, condition, condition = test as is_test, headers,
    value['replicates'] as replicates, value['scale'] as scale, coalesce(value['reciprocal'] = 'true', false) as reciprocal,
    value['fraction_weights'] as fraction_weights,
    min(file_id) over (partition by source) as source_order
from spatial_contrast
join spatial_condition on condition in (test, control)
join given using (source) join headed using (dataset) join (select file_id, file_name from source_file) using (file_id)
where contrast = $contrast order by is_test desc, file_id
