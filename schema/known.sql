-- The protein that each identifier of a complexes or interactions file names.
-- snapshot: no
create table known_identifier (
    file_id integer not null,
    identifier varchar not null,
    -- The protein; the identifier itself if it is not resolved, and NULL for a symbol of several proteins.
    protein_id varchar,
    -- Whether it leads to a locus, or to a protein that another kind of source names.
    is_resolved boolean not null
);

-- The members of the known complexes.
create table known_complex_member (
    source varchar not null,
    complex varchar not null,
    complex_name varchar,
    protein_id varchar not null,
    -- Whether its identifier leads to a locus, or to a protein that another kind of source names.
    is_resolved boolean not null,
    subunit varchar,
    -- How many of the subunit the complex has; 1 unless its source says.
    copies double not null
);

-- The distinct pairs of each interactions source, and those within the complexes of each complexes source.
-- snapshot: no
create table known_pair (
    source varchar not null,
    protein_a varchar not null,
    protein_b varchar not null,
    -- Whether both identifiers are resolved.
    is_resolved boolean not null,
    -- The highest score that the source gives the pair, if its scores were read.
    score double
);

-- Whether known pairs are more frequent among the predicted pairs than among the other pairs of the same
-- correlated proteins.
create table known_pair_enrichment (
    -- The source of the known pairs.
    source varchar not null,
    condition varchar not null,
    -- The run; NULL for what all of the condition's runs have.
    run varchar,
    -- Whether only high-confidence pairs count as predicted. With no run, they are the network.
    high_confidence boolean not null,
    -- Predicted pairs that are known.
    predicted_known bigint not null,
    -- Predicted pairs that are not.
    predicted_unknown bigint not null,
    -- Other pairs that are known.
    other_known bigint not null,
    -- Other pairs that are not.
    other_unknown bigint not null,
    -- The share of known pairs among the predicted, over that among the others.
    fold_enrichment double,
    -- One-sided binomial test at the other pairs' rate; NULL if that is 0.
    binomial_p double,
    -- Pearson's chi-square, without continuity correction.
    chi_square double,
    -- Its p-value, which is small for a shortage too.
    chi_square_p double,
    -- Fisher's exact test, one-sided.
    fisher_p double
);
