-- Entries of the proteins sources, as read.
-- snapshot: no
create table input_protein (
    file_id integer not null,
    line bigint not null,
    identifier varchar not null,
    -- The entry's first gene symbol.
    symbol varchar,
    -- The entry's description.
    description varchar,
    length_aa integer,
    mass_da double,
    -- The amino acid sequence.
    sequence varchar
);

-- Other names of proteins, as read from aliases and proteins sources.
-- snapshot: no
create table input_alias (
    file_id integer not null,
    line bigint not null,
    identifier varchar not null,
    -- The other name, as written.
    alias varchar not null,
    is_symbol boolean not null
);

-- Pairs of a protein and a term, as read.
-- snapshot: no
create table input_annotation (
    file_id integer not null,
    line bigint not null,
    identifier varchar not null,
    term varchar not null
);

-- Terms and their names, as read.
-- snapshot: no
create table input_term (
    file_id integer not null,
    line bigint not null,
    term varchar not null,
    -- The term in words.
    name varchar
);

-- Rows of the markers sources, as read: once for each compartment that a row names.
-- snapshot: no
create table input_location (
    file_id integer not null,
    line bigint not null,
    identifier varchar not null,
    label varchar not null,
    compartment varchar not null,
    -- The location's confidence.
    score double
);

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

-- Peptide counts above zero, as read.
-- snapshot: no
create table input_peptide (
    file_id integer not null,
    line bigint not null,
    position integer not null,
    -- The sequence without modifications.
    peptide varchar not null,
    -- The proteins that the file names for the peptide, if it names any.
    identifier varchar,
    spectral_count double not null
);

-- The peptide rule's result for each sample and sequence.
-- snapshot: no
create table peptide_rule_abundance (
    file_id integer not null,
    position integer not null,
    -- The sequence's identifier, as its FASTA file writes it.
    identifier varchar not null,
    -- The spectra of its peptides, those of a shared peptide divided equally.
    spectral_count double not null,
    -- Observed over expected residues. NULL for a protein with no peptide of a length that counts.
    abundance double
);

-- The fractions of each sec file.
-- snapshot: no
create table input_fraction (
    file_id integer not null,
    fraction integer not null,
    -- Its column's header, or its label in a long table.
    header varchar not null
);

-- Elution profiles, as read.
-- snapshot: no
create table input_elution (
    file_id integer not null,
    line bigint not null,
    identifier varchar not null,
    -- The mass in daltons that the file gives.
    mass_da double,
    intensities double[] not null,
    -- The rows of the file that hold the profile.
    n_rows integer not null
);

-- Column standards, as read.
-- snapshot: no
create table input_standard (
    file_id integer not null,
    line bigint not null,
    -- The standard's mass in daltons.
    mass_da double not null,
    -- Where it peaks, which may be between two fractions.
    fraction double not null
);

-- Members of known complexes, as read.
-- snapshot: no
create table input_complex_member (
    file_id integer not null,
    line bigint not null,
    complex varchar not null,
    complex_name varchar,
    identifier varchar not null,
    subunit varchar,
    -- How many of the subunit the complex has, if the file says.
    copies double
);

-- Known interactions, as read.
-- snapshot: no
create table input_interaction (
    file_id integer not null,
    line bigint not null,
    -- One partner, as the file writes it.
    identifier_a varchar not null,
    -- The other.
    identifier_b varchar not null,
    -- The file's score, if it was read.
    score double
);

-- The further identifiers that BioGRID and MITAB files give a partner.
-- snapshot: no
create table input_interactor (
    file_id integer not null,
    identifier varchar not null,
    -- Another identifier of it.
    other_name varchar not null,
    -- Its place in the order in which they are tried, from 1.
    preference integer not null
);
