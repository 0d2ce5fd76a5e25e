-- The rows of 15N tables that have proteins and no peptides, as read.
-- snapshot: no
create table input_n15_protein (
    file_id integer not null,
    line bigint not null,
    identifier varchar not null,
    -- Light over heavy; infinite or 0 where one form is absent.
    ratio double not null,
    q1 double,
    q3 double,
    -- The peptides behind it, if the file says.
    n_peptides integer,
    -- Light and heavy together, if the file has them.
    abundance double
);

-- Every row of a 15N run's files of peptides, and what became of it.
-- snapshot: no
create table n15_identification (
    -- The run's first file.
    file_id integer not null,
    -- How far the row's own file comes after that one.
    part integer not null,
    line bigint not null,
    slice varchar not null,
    modified_sequence varchar not null,
    charge integer,
    rt_min double,
    scan bigint,
    -- light or heavy; NULL where the file does not tell.
    form varchar,
    -- The engine's q-value, else the one computed from the decoys of both forms.
    q_value double,
    -- Whether it is within the FDR, be it a target or a decoy.
    is_confident boolean not null,
    -- used, or why not.
    status varchar not null,
    ion_id integer
);

-- What was measured of each peptide in one charge and slice.
-- snapshot: no
create table n15_ion (
    -- The run's first file.
    file_id integer not null,
    ion_id integer not null,
    slice varchar not null,
    sequence varchar not null,
    modified_sequence varchar not null,
    is_modified boolean not null,
    formula varchar,
    charge integer,
    rt_min double,
    light_mz double,
    heavy_mz double,
    identified_as varchar,
    -- Its proteins, as the files write them.
    identifiers varchar[] not null,
    ratio double,
    raw_ratio double,
    forms varchar not null,
    censored varchar,
    light double not null,
    heavy double not null,
    partly_labelled double,
    enrichment double,
    cs_light double,
    cs_heavy double,
    n_scans integer,
    mass_error_ppm double,
    -- How far each measured peak lies above the light monoisotopic one.
    neutrons integer[] not null,
    -- Where each was looked for.
    peak_mz double[],
    -- The intensity or area of each.
    observed double[] not null,
    -- What the amounts of the forms would give for each.
    expected double[] not null
);

-- The labelling efficiency of each run that has peptides.
-- snapshot: no
create table n15_labelling (
    -- The run's first file.
    file_id integer not null,
    efficiency double,
    measured_efficiency double,
    efficiency_q1 double,
    efficiency_q3 double,
    n_efficiency_peptides integer not null,
    mass_error_ppm double
);

-- The protein that each ion counts for.
-- snapshot: no
create table n15_ion_protein (
    -- The run's first file.
    file_id integer not null,
    ion_id integer not null,
    protein_id varchar not null,
    -- Whether other proteins have the peptide too.
    is_shared boolean not null
);

-- The proteins that a run's `housekeeping` names.
-- snapshot: no
create table n15_housekeeping (
    run varchar not null,
    identifier varchar not null,
    protein_id varchar
);

-- The test of each protein.
-- snapshot: no
create table n15_protein_test (
    contrast varchar not null,
    -- The protein.
    item varchar not null,
    log2_fold_change double not null,
    label_bias double,
    t double,
    df double,
    p_value double,
    -- By Benjamini and Hochberg; for a weak protein, no lower than among the weak ones alone.
    q_value double
);

-- The test of each peptide.
-- snapshot: no
create table n15_peptide_test (
    contrast varchar not null,
    -- The modified sequence.
    item varchar not null,
    log2_fold_change double not null,
    label_bias double,
    t double,
    df double,
    p_value double,
    -- By Benjamini and Hochberg, among the modified peptides or among the others.
    q_value double
);
