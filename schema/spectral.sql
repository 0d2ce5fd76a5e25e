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

-- Every peptide-spectrum match that was read. The view psm has them with their names.
-- snapshot: no
create table search_psm (
    search_id integer not null,
    -- The place of its file among those of the source, from 0.
    part integer not null,
    line bigint not null,
    run_id integer not null,
    scan bigint,
    charge smallint,
    peptide_id integer not null,
    -- The engine's score.
    score double,
    -- The engine's q-value, else the one computed from the decoys.
    q_value double,
    -- passed, above the FDR, decoy, contaminant or outscored.
    status varchar not null
);

-- The raw files of each search.
-- snapshot: no
create table search_run (
    search_id integer not null,
    run_id integer not null,
    -- The raw file, without folder and ending.
    run varchar not null
);

-- The experiments of each search.
-- snapshot: no
create table search_experiment (
    search_id integer not null,
    experiment_id integer not null,
    experiment varchar not null,
    -- Whether it is a folder in Morpheus's summary.
    is_folder boolean not null,
    is_in_pool boolean not null,
    amount double
);

-- The runs of each experiment.
-- snapshot: no
create table experiment_run (
    search_id integer not null,
    experiment_id integer not null,
    run_id integer not null
);

-- The peptides of each search.
-- snapshot: no
create table search_peptide (
    search_id integer not null,
    peptide_id integer not null,
    peptide varchar not null,
    set_id integer not null
);

-- The proteins that hold each set of peptides, less decoys and contaminants.
-- snapshot: no
create table peptide_set_protein (
    search_id integer not null,
    set_id integer not null,
    identifier varchar not null
);

-- The passing groups that hold each set of peptides.
-- snapshot: no
create table peptide_set_group (
    search_id integer not null,
    set_id integer not null,
    group_id integer not null
);

-- The protein groups of each search, the engine's or by parsimony.
-- snapshot: no
create table search_group (
    search_id integer not null,
    group_id integer not null,
    protein_group varchar not null,
    -- The engine's q-value, else the one computed from decoy groups.
    q_value double,
    -- passed, above the FDR, decoy, contaminant or only identified by site.
    status varchar not null,
    -- False for a decoy or a contaminant, which pass under MSpC's rules.
    is_target boolean not null,
    whitelist_name varchar
);

-- The proteins of each passing group, with what the search's own files say of them.
-- snapshot: no
create table search_member (
    search_id integer not null,
    group_id integer not null,
    -- Its place in the group, from 1.
    member_number integer not null,
    identifier varchar not null,
    length_aa integer,
    -- The amino acid sequence.
    sequence varchar
);

-- The passing PSMs of each experiment, by the set of their peptide.
-- snapshot: no
create table peptide_set_count (
    search_id integer not null,
    experiment_id integer not null,
    set_id integer not null,
    n_psms integer not null,
    -- Their distinct sequences.
    n_peptides integer not null
);

-- Each set of peptides with each group that holds it and survives in the experiment.
-- snapshot: no
create table peptide_set_match (
    search_id integer not null,
    experiment_id integer not null,
    set_id integer not null,
    group_id integer not null,
    n_psms integer not null,
    -- Their distinct sequences.
    n_peptides integer not null,
    -- Whether the set counts for this group alone.
    is_unique boolean not null
);

-- The length of each passing group, and the peptides that could be seen of it.
-- snapshot: no
create table group_length (
    search_id integer not null,
    group_id integer not null,
    -- The protein of its first member; NULL for a decoy or a contaminant.
    protein_id varchar,
    -- The mean length of its members; NULL if one has none.
    length_aa double,
    -- The mean number of its members' observable tryptic peptides; NULL if one has no sequence.
    n_observable double,
    -- A member that has no length.
    unmeasured_member varchar
);
