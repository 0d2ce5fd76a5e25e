-- The change in abundance category, for the proteins whose replicates agree in both conditions of a contrast.
create view sec_abundance_change as
select
    contrast,
    of_test.protein_id,
    -- Its mean category in the test condition.
    of_test.mean_category as test_category,
    -- Its mean category in the control.
    of_control.mean_category as control_category,
    -- Test less control. Category 1 is the most abundant, so below 0 the protein is more abundant in the test.
    of_test.mean_category - of_control.mean_category as category_change
from contrast
join sec_condition_abundance as of_test on of_test.condition = test
join sec_condition_abundance as of_control
    on of_control.condition = control and of_control.protein_id = of_test.protein_id
where of_test.is_reproducible and of_control.is_reproducible
