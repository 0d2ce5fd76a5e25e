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
