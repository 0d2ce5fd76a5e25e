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
