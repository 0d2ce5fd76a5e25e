-- A classifier is trained for each map that has two classes to learn.
select dataset, source_number(source, 'cv_seed')::integer as seed
from spatial_dataset
where dataset in (select dataset from learnable_class group by dataset having count(*) > 1)
order by dataset
