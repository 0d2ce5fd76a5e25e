-- Every set of abundances: each PaxDb file, each sample with counts, and each experiment that is merged into NPAS.
create table dataset (
    dataset_id integer primary key,
    source varchar not null,
    dataset varchar not null,
    -- How its abundances were made: paxdb, peptide (from peptide counts) or protein (count over length).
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
