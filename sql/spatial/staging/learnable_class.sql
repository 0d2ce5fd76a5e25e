-- The classes that the classifier learns: those in use that have a marker with values for each of its five folds.
-- snapshot: no
create view learnable_class as
select
    dataset,
    marker_class as class
from spatial_profile
where is_marker and n_values > 0
group by dataset, marker_class
having count(*) >= 5
