-- The time points of the decay sources, as read.
-- snapshot: no
create table input_decay (
    file_id integer not null,
    line bigint not null,
    identifier varchar not null,
    -- The time since the start.
    hours double not null,
    -- The share of the protein that is left.
    remaining double not null
);

-- The fitted decay of each protein.
-- snapshot: no
create table decay_rate (
    source varchar not null,
    protein_id varchar not null,
    -- The rate constant, per hour.
    rate double not null
);
