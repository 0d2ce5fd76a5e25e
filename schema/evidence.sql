-- The compartment that each class of a spatial map stands for; several for one like ER/Golgi.
-- snapshot: no
create table class_compartment (
    dataset varchar not null,
    class varchar not null,
    compartment varchar not null
);

-- Each protein's ten best partners in each network.
create table protein_partner (
    protein_id varchar not null,
    network varchar not null,
    -- The partner's place, from 1 for the highest r.
    place integer not null,
    -- The partner's protein_id.
    partner varchar not null,
    -- The correlation of their profiles; the mean over the replicates.
    r double not null,
    -- Their interaction_score, if it reaches the threshold.
    score double,
    is_known boolean not null,
    shares_compartment boolean
);
