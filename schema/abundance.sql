-- The header of each PaxDb file.
-- snapshot: no
create table input_paxdb_dataset (
    file_id integer not null,
    -- The file's name without its endings.
    name varchar not null,
    -- The header's name line.
    title varchar,
    -- The header's organ line.
    organ varchar,
    -- Whether PaxDb made the data set by mixing others.
    is_integrated boolean not null
);

-- Rows of the PaxDb files, as read.
-- snapshot: no
create table input_paxdb (
    file_id integer not null,
    line bigint not null,
    identifier varchar not null,
    -- Abundance in parts per million.
    ppm double not null
);

-- Every set of abundances: each PaxDb file, each sample with counts, and each experiment or sample of intensities that is merged into NPAS.
create table dataset (
    dataset_id integer primary key,
    source varchar not null,
    dataset varchar not null,
    -- How its abundances were made: paxdb, peptide (from peptide counts), protein (count over length) or intensity (iBAQ, or intensity over length).
    rule varchar not null,
    -- PaxDb's organ label.
    organ varchar,
    -- Whether it is merged into NPAS.
    in_npas boolean not null,
    -- Whether it is part of the baseline, to which the other data sets are aligned.
    is_baseline boolean not null,
    -- Whether PaxDb made it by mixing others.
    is_integrated boolean not null,
    weight double not null,
    -- PaxDb's name for it.
    title varchar,
    file_id integer not null,
    sample_id integer,
    unique (source, dataset)
);

-- Each protein's abundance within each data set, before alignment.
-- snapshot: no
create table dataset_abundance (
    dataset_id integer not null,
    protein_id varchar not null,
    abundance double not null,
    -- The abundance in parts per million of the data set's total.
    ppm double not null
);

-- The normalised protein abundance score (NPAS) of each protein, merged from all data sets.
create table npas (
    protein_id varchar primary key,
    -- Protein abundance score: the weighted geometric mean of the aligned abundances, on the baseline's scale.
    pas double not null,
    npas double not null,
    -- NPAS divided by 10^log10_sd; NPAS itself for a single value.
    npas_min double not null,
    -- NPAS multiplied by 10^log10_sd; NPAS itself for a single value.
    npas_max double not null,
    -- Weighted population standard deviation of the log10 abundances; NULL for a single value.
    log10_sd double,
    -- Data sets that hold the protein.
    n_datasets integer not null
);

-- NPAS within each of PaxDb's organs, from its data sets alone.
create table tissue_npas (
    tissue varchar not null,
    protein_id varchar not null,
    -- The protein's share of the tissue's protein molecules. Sums to 1 over a tissue.
    npas double not null,
    -- NPAS divided by 10 to the standard deviation of its log10 values.
    npas_min double not null,
    -- NPAS multiplied by that factor.
    npas_max double not null,
    -- The tissue's data sets that hold the protein.
    n_datasets integer not null
);

-- The histogram of log10 NPAS, with the fitted curves.
create table npas_histogram (
    -- The middle of the bin.
    log10_npas double not null,
    -- The proteins in the bin.
    n_proteins integer not null,
    -- Their share over the bin's width.
    density double not null,
    -- The density by one inverse Gaussian.
    single_density double not null,
    -- The density by a mixture of two.
    mixture_density double not null
);

-- The inverse Gaussians that are fitted to the histogram of log10 NPAS.
create table npas_distribution (
    -- single or mixture.
    model varchar not null,
    -- The component, from 1 for the one with the lower mean.
    component integer not null,
    -- The component's share of the proteins.
    weight double not null,
    -- The component's mean, of log10 NPAS + log10_shift.
    mean double not null,
    -- The component's shape, lambda.
    shape double not null,
    -- What is added to log10 NPAS to make it positive.
    log10_shift double not null,
    -- The share of the histogram's variance that the whole model explains.
    r_squared double not null
);
