-- How far the network is rewired in each contrast, beside what random networks of the same sizes give.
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
    case when baseline.sd is not null then n_beyond end as n_beyond_random
from sec_contrast
left join edges using (contrast)
left join nodes using (contrast)
left join network_random_baseline as baseline using (contrast)
