-- The samples of each list, counts, peptides and intensities file.
-- snapshot: no
create table input_sample (
    file_id integer not null,
    position integer not null,
    -- The column header, or the file's name without its endings.
    name varchar not null,
    -- For intensities, the file's whole text for the sample.
    header varchar
);

-- What a table of intensities says of its samples, as read.
-- snapshot: no
create table input_sample_factor (
    file_id integer not null,
    position integer not null,
    factor varchar not null,
    -- The sample's value of it.
    value varchar not null
);

-- The cells of the designs, as read.
-- snapshot: no
create table input_design (
    file_id integer not null,
    line bigint not null,
    -- The cell's column, from 1.
    column_number integer not null,
    -- That column's header.
    header varchar not null,
    -- The cell.
    value varchar not null
);

-- Proteome Discoverer's lists of input files, as read.
-- snapshot: no
create table input_raw_file (
    file_id integer not null,
    -- What the program calls the raw file, such as F1.
    file_label varchar not null,
    -- The raw file's path.
    raw_file varchar not null
);

-- The cells of the designs, by the sample whose row they are in.
-- snapshot: no
create table design_match (
    source varchar not null,
    sample varchar not null,
    line bigint not null,
    factor varchar not null,
    -- The sample's value of it.
    value varchar not null
);

-- What there is to say of the designs. load_note has the same.
-- snapshot: no
create table design_note (
    file_id integer not null,
    line bigint,
    -- info, warning or error.
    level varchar not null,
    -- The note.
    message varchar not null
);

-- What is known of each sample from its source's design, or else from its table of intensities.
create table sample_design (
    source varchar not null,
    sample varchar not null,
    factor varchar not null,
    -- The sample's value of it.
    value varchar not null
);

-- Members of lists and protein counts above zero, as read.
-- snapshot: no
create table input_count (
    file_id integer not null,
    line bigint not null,
    position integer not null,
    identifier varchar not null,
    spectral_count double,
    -- The length that the file gives; for a group, the mean of its members'.
    length_aa double
);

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

-- The samples of the list, counts, peptides and intensities sources, and the experiments of the psms sources.
create table sample (
    sample_id integer primary key,
    source varchar not null,
    sample varchar not null,
    kind varchar not null,
    file_id integer not null,
    position integer not null,
    unique (source, sample)
);

-- The proteins detected in each sample of a list or of spectra. Those of intensities are in sample_intensity.
create table sample_protein (
    sample_id integer not null,
    source varchar not null,
    sample varchar not null,
    protein_id varchar not null,
    spectral_count double,
    -- The first identifier that the file writes for the protein.
    identifier varchar not null,
    -- The first line that names the protein; NULL if it was found by matching peptides to sequences.
    line bigint
);

-- What each sample is made of, by each marker set. best_share is the best of the methods, and purity the same among the located proteins.
create table sample_composition (
    source varchar not null,
    sample varchar not null,
    marker_set varchar not null,
    compartment varchar not null,
    -- The sample's distinct proteins in the compartment.
    n_proteins integer not null,
    -- e = q(1-p) / (p(1-q)), from protein_share q and reference_npas p. NULL where it is infinite.
    scaling_factor double,
    -- The compartment's estimated share of the sample: p x e, rescaled to sum to 1.
    npas_org double,
    -- npas_org with the compartment's summed npas_min in place of p.
    npas_org_min double,
    -- npas_org with the compartment's summed npas_max in place of p.
    npas_org_max double,
    -- The compartment's share of the sample's spectra; NULL for a list.
    spectral_share double,
    detection_share double,
    detection_share_min double,
    detection_share_max double,
    -- q: the compartment's share of the sample's distinct proteins.
    protein_share double not null,
    -- p: the compartment's share of the reference proteome's NPAS.
    reference_npas double,
    -- npas_org over reference_npas: above 1 the compartment is enriched.
    fold_change double,
    sample_id integer not null,
    -- The compartment's share of the sample's summed intensity: of its mass, or with iBAQ of its molecules.
    intensity_share double,
    -- The first that the sample has of intensity_share, spectral_share and detection_share.
    best_share double,
    -- Which that is: intensity, spectral or detection.
    best_method varchar,
    -- best_share over the share that is assigned to any compartment. NULL for unassigned.
    purity double,
    primary key (sample_id, marker_set, compartment)
);

-- The patterns by which the manifest puts samples into conditions.
-- snapshot: no
create table condition_pattern (
    source varchar not null,
    condition varchar not null,
    -- A sample's name, or a glob.
    pattern varchar not null,
    -- Its place among the condition's patterns, from 0.
    place integer not null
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

-- How much of each sample of another plant has a counterpart in Arabidopsis.
create table orthologue_coverage (
    source varchar not null,
    sample varchar not null,
    -- The sample's proteins.
    n_proteins integer not null,
    -- Those that have a counterpart.
    n_with_counterpart integer not null,
    -- Their share of its intensity or of its spectra; for a list, of its proteins.
    signal_share double not null
);
