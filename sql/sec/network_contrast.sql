-- How the two networks of each contrast differ, beside what random networks and relabelled replicates give. It is a
-- description and no test: sec_elution_change has the test.
create view network_contrast as
with edges as (
    select
        contrast,
        count(*) filter (change = 'gained') as gained,
        count(*) filter (change = 'lost') as lost,
        count(*) filter (change = 'kept') as kept
    from network_contrast_edge group by contrast
),
nodes as (
    select
        contrast,
        count(*) filter (change = 'gained') as gained,
        count(*) filter (change = 'lost') as lost,
        count(*) filter (change = 'kept') as kept,
        count(log2_betweenness) as n_changes,
        stddev_samp(log2_betweenness order by protein_id) as sd,
        count(*) filter (against_random != 'within') as n_beyond
    from network_contrast_node group by contrast
)
select
    contrast,
    -- The condition that is compared.
    test,
    -- The condition that it is compared with.
    control,
    -- Edges of the test's network alone.
    coalesce(edges.gained, 0) as edges_gained,
    -- Edges of the control's network alone.
    coalesce(edges.lost, 0) as edges_lost,
    -- Edges of both.
    coalesce(edges.kept, 0) as edges_kept,
    -- Proteins of the test's network alone.
    coalesce(nodes.gained, 0) as nodes_gained,
    -- Proteins of the control's network alone.
    coalesce(nodes.lost, 0) as nodes_lost,
    -- Proteins of both.
    coalesce(nodes.kept, 0) as nodes_kept,
    -- Those with a betweenness above 0 in both.
    coalesce(nodes.n_changes, 0) as n_betweenness_changes,
    -- The standard deviation of their log2 ratios.
    nodes.sd as betweenness_sd,
    -- The same in the random networks.
    baseline.sd as random_sd,
    -- The proteins whose ratio is outside the middle 95% of the random ones.
    case when baseline.sd is not null then n_beyond end as n_beyond_random,
    -- edges_gained between the sides of network_relabelled_run. NULL with fewer than two runs a side, as are the next.
    relabelled.edges_gained as relabelled_edges_gained,
    -- edges_lost between those sides. The edges kept are in every run, and so the same however runs are labelled.
    relabelled.edges_lost as relabelled_edges_lost,
    -- n_betweenness_changes between those sides.
    relabelled.n_betweenness_changes as relabelled_betweenness_changes,
    -- betweenness_sd between those sides.
    relabelled.betweenness_sd as relabelled_betweenness_sd,
    -- n_beyond_random between those sides, against random networks of their own sizes.
    relabelled.n_beyond_random as relabelled_beyond_random
from sec_contrast
left join edges using (contrast)
left join nodes using (contrast)
left join network_random_baseline as baseline using (contrast)
left join network_relabelling as relabelled using (contrast)
