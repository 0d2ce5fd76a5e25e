-- What built this store, and when. One row.
create table store_info (
    -- The version of the store's format.
    format_version integer not null,
    -- The version of thaledb that built it.
    program_version varchar not null,
    -- When it was built, in UTC.
    built_at timestamp not null,
    -- The manifest's file name.
    manifest varchar not null,
    -- The title that the manifest gives the store.
    title varchar not null,
    -- Whether any source is simulated. If so, no figure here is a measurement.
    simulated boolean not null
);

-- The settings that this store was built with.
create table setting (
    -- The key under [settings] in the manifest.
    name varchar primary key,
    -- The value in force; a list as JSON.
    value varchar,
    -- The value where the manifest gives none.
    default_value varchar,
    -- What the setting does.
    help varchar not null
);

-- The sources of the manifest that the store was built from.
create table source (
    source varchar primary key,
    kind varchar not null,
    -- The source's place in the manifest, from 1. Where sources disagree, the earlier wins.
    precedence integer not null,
    -- Whether the source is merged into NPAS.
    in_npas boolean not null,
    -- Whether the manifest marks the source as simulated.
    simulated boolean not null
);

-- The optional sources of the manifest that this store was built without. No result includes them.
create table missing_source (
    source varchar primary key,
    kind varchar not null,
    -- Its address or its paths, as the manifest gives them.
    origin varchar not null,
    -- Why it could not be had.
    cause varchar not null
);

-- Every option and setting in force for each source.
create table source_setting (
    source varchar not null,
    -- The key in the manifest.
    name varchar not null,
    -- The value in force; a list or table as JSON.
    value varchar,
    primary key (source, name)
);

-- The pairs of conditions that the manifest compares.
create table contrast (
    contrast varchar primary key,
    -- The condition that is compared.
    test varchar not null,
    -- The condition that it is compared with.
    control varchar not null,
    -- Whether its 15N test has a term for the label's own effect.
    label_bias boolean not null,
    -- Whether the replicates of its two conditions are pairs.
    paired boolean not null,
    -- The columns of the design that its test of amounts adjusts for, as a JSON list; NULL for none.
    block varchar,
    -- Its own least fold change; NULL where the setting holds.
    min_fold_change double,
    -- Its own choice of `trend`; NULL where the setting holds.
    trend boolean,
    -- Whether its conditions are named only in a design or in a table of intensities, and not in the manifest.
    rests_on_files boolean not null
);

-- Every file that was read, with its checksum and the account of its rows.
create table source_file (
    file_id integer primary key,
    source varchar not null,
    kind varchar not null,
    path varchar not null,
    file_name varchar not null,
    -- SHA-256 of the file on disk; for a member of an archive, of the archive.
    sha256 varchar not null,
    -- Rows of data in the file; for a FASTA file its records, and for free text its identifiers.
    rows_read bigint not null,
    -- Rows that were loaded. load_note gives the reason for each of the others.
    rows_kept bigint not null
);

-- What was left out, assumed or found odd while building the store.
create table load_note (
    source varchar,
    path varchar,
    -- The first line that the note concerns.
    line bigint,
    -- info, or warning for what may change a result.
    level varchar not null,
    -- The note.
    message varchar not null,
    -- How many of the file's rows the note accounts for, of those read but not kept.
    rows_dropped bigint not null default 0
);

-- The description of every table, view and column.
create table data_dictionary (
    -- The table or view.
    relation varchar not null,
    -- The column; NULL in the row that describes the relation itself.
    column_name varchar,
    -- The column's DuckDB type.
    data_type varchar,
    -- What it holds.
    description varchar not null,
    -- The column's place in the relation, from 1; 0 for the relation itself.
    position integer not null
);

-- How each table, view and macro of the store is made.
create table model (
    -- Its name.
    model varchar primary key,
    -- table, view or macro.
    kind varchar not null,
    -- What it is.
    description varchar not null,
    -- The SQL that defines or fills it; NULL for a table that is loaded, or computed in Python.
    sql varchar,
    -- Whether the website has its rows.
    in_snapshot boolean not null
);

-- What each table, view and macro is made from.
create table lineage (
    -- What is made.
    model varchar not null,
    -- A table, view or macro that it reads.
    uses varchar not null
);
