-- The rows of the srm sources: an area for each transition, or for each precursor.
-- snapshot: no
create table input_srm (
    file_id integer not null,
    line bigint not null,
    sample varchar not null,
    identifier varchar not null,
    -- The peptide as the report writes it.
    peptide varchar not null,
    -- Whether it is of the heavy standard.
    is_heavy boolean not null,
    -- The peak's area.
    area double not null
);

-- The patterns by which the manifest puts samples into conditions.
-- snapshot: no
create table condition_pattern (
    source varchar not null,
    condition varchar not null,
    -- A sample's name, or a glob.
    pattern varchar not null
);

-- The model of detection, for each sample, marker set and compartment.
-- snapshot: no
create table detection_estimate (
    sample_id integer not null,
    marker_set varchar not null,
    compartment varchar not null,
    detection_share double not null,
    detection_share_min double not null,
    detection_share_max double not null,
    -- What a detected protein's NPAS is multiplied by to give its share of the sample.
    npas_factor double not null,
    -- What is added to that: the share that any detected protein has.
    least_share double not null
);

-- How many times each compartment is enriched in each contrast between conditions of samples.
create table composition_contrast (
    contrast varchar not null,
    marker_set varchar not null,
    method varchar not null,
    compartment varchar not null,
    -- The mean share of the ten compartments in the test condition.
    test_share double not null,
    -- The mean share in the control.
    control_share double not null,
    -- test_share over control_share.
    enrichment double,
    -- The standard error of enrichment, where both conditions have replicates.
    enrichment_se double,
    -- The samples of the test condition.
    n_test integer not null,
    -- The samples of the control.
    n_control integer not null
);
