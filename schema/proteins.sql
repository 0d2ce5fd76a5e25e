-- What each alias stands for, after the first source has won.
-- snapshot: no
create table alias_target (
    key varchar not null,
    -- The key of the protein that it names; NULL if its source gives several and it is no accession.
    target_key varchar,
    -- The isoform that it names, if its source says.
    isoform integer,
    -- How many proteins its first source gives it.
    n_targets integer not null,
    file_id integer not null,
    line bigint not null
);

-- Every identifier in the sources but annotations, complexes and interactions, and the protein that it names.
-- snapshot: no
create table identifier (
    identifier varchar not null,
    key varchar not null,
    protein_id varchar not null,
    -- locus, alias or as written.
    resolved_by varchar not null,
    -- The isoform's number, if the identifier or its alias has one.
    isoform integer,
    -- The foremost use of its key: catalogue, alias, markers, paxdb, counts (elution profiles too) or list.
    first_use varchar not null
);

-- What each name but a locus means in a list or a marker set, where gene symbols count too.
-- snapshot: no
create table protein_name (
    key varchar not null,
    -- The protein; NULL for a symbol of several.
    protein_id varchar,
    -- alias, symbol or as written.
    resolved_by varchar not null
);

-- Every protein that the catalogue, an alias, a marker set, PaxDb, a sample, a run, a map or a known complex names.
create table protein (
    protein_id varchar primary key,
    symbol varchar,
    description varchar,
    -- Length in amino acids, of the lowest-numbered isoform.
    length_aa integer,
    -- Average molecular mass in daltons, of the lowest-numbered isoform.
    mass_da double,
    -- The protein's other symbols and its aliases, parted by spaces.
    other_names varchar,
    -- False for a protein that only runs, maps, known complexes or samples outside NPAS name.
    in_reference boolean not null
);
