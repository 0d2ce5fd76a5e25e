-- The fractions of each spatial file.
-- snapshot: no
create table input_map (
    file_id integer not null,
    -- The file's name without its endings.
    name varchar not null,
    -- The fractions' headers, in the file's order.
    headers varchar[] not null
);

-- The rows of each spatial file, as read.
-- snapshot: no
create table input_map_row (
    file_id integer not null,
    line bigint not null,
    identifier varchar not null,
    marker_class varchar,
    profile double[] not null
);

-- The rows of each map, normalised and joined as its source says.
-- snapshot: no
create table spatial_profile (
    dataset varchar not null,
    row_number integer not null,
    identifier varchar not null,
    protein_id varchar not null,
    marker_class varchar,
    is_marker boolean not null,
    profile double[] not null,
    -- The fractions in which it has a value.
    n_values integer not null,
    -- The first file that has it.
    file_id integer not null,
    line bigint not null,
    -- Its values before row_normalisation.
    measured double[] not null
);

-- The mean distance between the markers of each two classes.
-- snapshot: no
create table class_distance (
    dataset varchar not null,
    reference varchar not null,
    other varchar not null,
    -- The mean; NULL if no pair shares a fraction.
    raw double,
    n_pairs bigint not null
);

-- Each marker's distance to the median profile of its class.
-- snapshot: no
create table marker_distance (
    dataset varchar not null,
    row_number integer not null,
    -- The distance; NULL for a marker with no values.
    distance double
);

-- Each row's scores in the PCA and the LDA.
-- snapshot: no
create table spatial_projection (
    dataset varchar not null,
    row_number integer not null,
    pc1 double,
    pc2 double,
    pc3 double,
    ld1 double,
    ld2 double
);

-- The variance along each axis of a map's PCA, and that between classes along each of its LDA.
create table spatial_variance (
    dataset varchar not null,
    -- PCA or LDA.
    method varchar not null,
    -- The axis, from 1.
    component integer not null,
    -- Its share, in percent.
    variance_pct double not null
);

-- The density of each map's proteins on the first two principal components, in regular hexagons with a corner up.
create table spatial_density (
    dataset varchar not null,
    -- The hexagon's centre on the first component.
    pc1 double not null,
    -- The hexagon's centre on the second component.
    pc2 double not null,
    -- The proteins in it.
    n_proteins integer not null,
    -- Its width from side to side.
    width double not null
);

-- The complete linkage of each map's class means.
create table spatial_dendrogram (
    dataset varchar not null,
    -- The merge, from 1.
    step integer not null,
    -- The largest distance between the two branches' class means.
    height double not null,
    -- The classes of both branches, parted by bars.
    members varchar not null,
    -- The classes of one branch.
    first_branch varchar not null,
    -- The classes of the other branch.
    second_branch varchar not null
);

-- The classifier's best class for each row that has values.
-- snapshot: no
create table spatial_prediction (
    dataset varchar not null,
    row_number integer not null,
    best_class varchar not null,
    probability double not null,
    fold integer
);

-- The probability of every class for each row that has values; for a marker, from the other folds alone.
-- snapshot: no
create table spatial_probability (
    dataset varchar not null,
    row_number integer not null,
    class varchar not null,
    -- The probability of this class, given that the protein is in one of the map's.
    probability double not null
);

-- The compartment that each class of a spatial map stands for; several for one like ER/Golgi.
-- snapshot: no
create table class_compartment (
    dataset varchar not null,
    class varchar not null,
    compartment varchar not null
);

-- How each protein's profile along the gradient differs in a contrast, for those seen in both conditions.
create table spatial_change (
    contrast varchar not null,
    -- Its number in the contrast. A protein has several rows where the maps have.
    row_number integer not null,
    identifier varchar not null,
    protein_id varchar not null,
    -- The test condition's replicates that have it.
    n_test integer not null,
    -- The control's replicates that have it.
    n_control integer not null,
    -- The share of its signal that lies in other fractions in the test than in the control, from 0 to 1.
    distance double not null,
    -- The squared difference over the spread of replicates, as a multiple of the median protein's. It ranks the changes.
    statistic double,
    -- The chance of so large a statistic with relabelled replicates. NULL with fewer than two replicates a side.
    p_value double,
    -- The false discovery rate at which it is called.
    q_value double,
    -- Its most probable class in the control's maps. NULL if they have no classifier.
    from_class varchar,
    -- The mean probability of that class in those maps.
    from_probability double,
    -- Its most probable class in the test's maps.
    to_class varchar,
    -- The mean probability of that class in those maps.
    to_probability double,
    -- The movement score M of Itzhak et al. (2016). It is no q-value.
    m_score double,
    -- The reproducibility score R: the smallest correlation between the replicates' differences.
    r_score double,
    -- The control's mean profile on the first principal component of both conditions' mean profiles.
    from_pc1 double not null,
    -- The same on the second.
    from_pc2 double not null,
    -- The test's mean profile on the first principal component.
    to_pc1 double not null,
    -- The same on the second.
    to_pc2 double not null
);

-- The replicates of each test of changed place.
-- snapshot: no
create table spatial_contrast_replicate (
    contrast varchar not null,
    condition varchar not null,
    -- The map's name, followed by its pattern where the source has `replicates`.
    replicate varchar not null,
    -- Its place among the condition's replicates, from 1. Pairs have the same.
    replicate_number integer not null,
    dataset varchar not null,
    -- The headers of its fractions.
    headers varchar[] not null
);

-- The profile in each replicate of each row of spatial_change.
-- snapshot: no
create table spatial_change_profile (
    contrast varchar not null,
    -- The row of spatial_change.
    row_number integer not null,
    condition varchar not null,
    -- The replicate, as in spatial_contrast_replicate.
    replicate_number integer not null,
    -- The share of its signal in each fraction, as measured. NULL where the value is missing.
    shares double[] not null
);
