-- The names of the classes are read for each map.
select dataset, list(class order by class) as names from spatial_class group by all order by dataset
