-- The probability of each class for the rows of one contrast's maps.
select dataset, row_number, class, probability, condition = test as is_test
from spatial_contrast join spatial_condition on condition in (test, control) join spatial_probability using (dataset)
where contrast = $contrast order by all
