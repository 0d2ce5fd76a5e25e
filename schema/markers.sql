-- The marker sets: one for each markers source.
create table marker_set (
    marker_set varchar primary key,
    -- Proteins with exactly one location.
    n_markers integer not null,
    -- Whether mmap() uses this set when given none.
    is_default boolean not null
);

-- Proteins that a marker set places in exactly one compartment.
create table marker (
    marker_set varchar not null,
    protein_id varchar not null,
    compartment varchar not null,
    label varchar not null,
    identifier varchar not null,
    primary key (marker_set, protein_id)
);

-- The ten compartments, unassigned, and the labels that fit none of them.
create table compartment (
    compartment varchar primary key,
    -- The compartment in words.
    compartment_name varchar not null
);

-- The fluorescent-protein localisations in the markers sources, as read.
-- snapshot: no
create table input_fluorescence (
    file_id integer not null,
    line bigint not null,
    identifier varchar not null,
    compartment varchar not null,
    -- The publication, as a PubMed number or in words.
    study varchar not null
);

-- The proteins that a markers source adds or removes by its keys.
-- snapshot: no
create table input_marker_edit (
    marker_set varchar not null,
    identifier varchar not null,
    -- The location as the manifest writes it; NULL for a removal.
    label varchar,
    compartment varchar
);

-- Each singly located protein of a markers source, and each that is added or removed: whether it is a marker.
-- snapshot: no
create table marker_choice (
    marker_set varchar not null,
    protein_id varchar not null,
    compartment varchar,
    label varchar,
    identifier varchar not null,
    -- The confidence of its location; the highest, of several rows.
    score double,
    -- selected, added, removed or below the cut.
    status varchar not null
);

-- The compartments' shares of NPAS when a marker set is reduced at random, six times to each size.
create table marker_stability (
    marker_set varchar not null,
    -- The coverage that is left if the whole set is taken to be 45%.
    coverage_pct double not null,
    compartment varchar not null,
    -- The compartment's markers that are kept.
    n_markers integer not null,
    -- The mean of its share of the NPAS of all kept markers.
    mean_share double,
    -- The standard deviation of that share.
    sd_share double,
    -- Its share by the whole set.
    whole_share double
);
