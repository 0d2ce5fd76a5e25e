-- How each protein's place in the network changes in a contrast. A ratio is test over control, and NULL where the
-- measure is 0 or missing in either.
create view network_contrast_node as
with of_test as (
    select contrast, network_node.* from sec_contrast join network_node on network = test
),
of_control as (
    select contrast, network_node.* from sec_contrast join network_node on network = control
)
select
    contrast,
    protein_id,
    -- gained if it is in the test's network alone, lost if in the control's alone, else kept.
    case when of_control.network is null then 'gained' when of_test.network is null then 'lost' else 'kept' end
        as change,
    -- Its betweenness in the test's network.
    of_test.betweenness as test_betweenness,
    -- Its betweenness in the control's.
    of_control.betweenness as control_betweenness,
    -- log2 of the ratio of its degrees.
    log2_ratio(of_test.degree, of_control.degree) as log2_degree,
    -- log2 of the ratio of its betweenness.
    log2_ratio(of_test.betweenness, of_control.betweenness) as log2_betweenness,
    -- log2 of the ratio of its closeness.
    log2_ratio(of_test.closeness, of_control.closeness) as log2_closeness,
    -- log2 of the ratio of its stress.
    log2_ratio(of_test.stress, of_control.stress) as log2_stress,
    -- log2 of the ratio of its clustering coefficients.
    log2_ratio(of_test.clustering, of_control.clustering) as log2_clustering,
    -- Whether log2_betweenness is above, below or within the middle 95% of the random baseline, which need not hold 0.
    -- No test of significance: real networks differ more than random ones even between replicates.
    case
        when log2_betweenness > high then 'above'
        when log2_betweenness < low then 'below'
        when log2_betweenness between low and high then 'within'
    end as against_random
from of_test full join of_control using (contrast, protein_id) left join network_random_baseline using (contrast)
