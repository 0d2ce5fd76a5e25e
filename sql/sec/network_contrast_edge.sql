-- The edges of either network of a contrast.
create view network_contrast_edge as
with of_test as (
    select contrast, protein_a, protein_b, r from sec_contrast join network_edge on network = test
),
of_control as (
    select contrast, protein_a, protein_b, r from sec_contrast join network_edge on network = control
)
select
    contrast,
    protein_a,
    protein_b,
    -- gained if it is in the test's network alone, lost if in the control's alone, else kept.
    case when of_control.r is null then 'gained' when of_test.r is null then 'lost' else 'kept' end as change,
    -- Its mean r in the test, if it is an edge there.
    of_test.r as test_r,
    -- Its mean r in the control, if it is an edge there.
    of_control.r as control_r
from of_test full join of_control using (contrast, protein_a, protein_b)
