-- The samples of each list, counts and peptides file.
-- snapshot: no
create table input_sample (
    file_id integer not null,
    position integer not null,
    -- The column header, or the file's name without its endings.
    name varchar not null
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

-- The samples of the list, counts and peptides sources, and the experiments of the psms sources.
create table sample (
    sample_id integer primary key,
    source varchar not null,
    sample varchar not null,
    kind varchar not null,
    file_id integer not null,
    position integer not null,
    unique (source, sample)
);

-- The proteins detected in each sample.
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

-- What each sample is made of, by each marker set. npas_org and detection_share estimate the share of its protein.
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
    primary key (sample_id, marker_set, compartment)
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
