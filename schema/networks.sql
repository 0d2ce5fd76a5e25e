-- Each condition's network, and what all of its runs have in common.
create table network (
    network varchar primary key,
    -- The condition's runs.
    n_runs integer not null,
    -- Proteins that are correlated in every run.
    n_candidates integer not null,
    -- Pairs that are kept in every run.
    n_pairs bigint not null,
    -- Pairs of high confidence in every run.
    n_edges bigint not null,
    -- Proteins with an edge.
    n_nodes integer not null,
    -- Its modules.
    n_modules integer not null
);

-- The pairs that have high confidence in every run of a condition.
create table network_edge (
    network varchar not null,
    protein_a varchar not null,
    protein_b varchar not null,
    -- The mean of r over the runs.
    r double not null
);

-- The proteins of each network, measured as by Cytoscape's NetworkAnalyzer: within their connected component.
create table network_node (
    network varchar not null,
    protein_id varchar not null,
    -- Its edges.
    degree integer not null,
    -- Its mean share of the shortest paths between two other nodes of its component.
    betweenness double not null,
    -- 1 over its mean distance to the other nodes of its component.
    closeness double not null,
    -- The shortest paths through it, over ordered pairs. Exact up to 9e15.
    stress double not null,
    -- The share of the pairs of its neighbours that are linked; 0 with one neighbour.
    clustering double not null,
    -- The nodes of its component. Betweenness and closeness run high in small ones.
    component_size integer not null
);

-- The members of each module, or predicted complex.
create table network_module_member (
    network varchar not null,
    module integer not null,
    protein_id varchar not null
);

-- log2 ratios of betweenness between random networks with the nodes and edges of a contrast's two.
create table network_random_baseline (
    contrast varchar not null,
    -- The ratios, pooled over nodes and over the setting random_networks.
    n_changes bigint not null,
    -- Their mean, which is not 0 where the two networks differ in size.
    mean double not null,
    -- Their standard deviation.
    sd double not null,
    -- Their 2.5th percentile.
    low double not null,
    -- Their 97.5th percentile.
    high double not null
);

-- Tests of whether a term is more frequent in a set of proteins than among those that could have been in the set.
-- Only proteins with a term of the source count. Every term with two proteins in the set is listed, enriched or not.
create table term_enrichment (
    -- network, module, betweenness above or betweenness below: see against_random in network_contrast_node.
    set_kind varchar not null,
    -- The network, or for a change in betweenness the contrast.
    set_name varchar not null,
    -- The module, if the set is one.
    module integer,
    -- The source of the terms.
    source varchar not null,
    term varchar not null,
    term_name varchar,
    -- The set's proteins with the term.
    n_with_term integer not null,
    -- The set's proteins.
    n_in_set integer not null,
    -- The background's proteins with the term, the set's included.
    n_background_with_term integer not null,
    -- The background's proteins.
    n_background integer not null,
    -- The term's share of the set over its share of the background.
    fold_enrichment double not null,
    -- Fisher's exact test, one-sided.
    p_value double not null,
    -- The terms that the background has, for which the next two correct.
    n_tests integer not null,
    -- The p-value after Bonferroni's correction.
    bonferroni_p double not null,
    -- The false discovery rate by Benjamini and Hochberg.
    q_value double not null
);
