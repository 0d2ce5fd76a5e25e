-- The proteins of interaction_score.
-- snapshot: no
create table scored_protein (
    -- Its number in scored_pair.
    protein_number integer not null,
    protein_id varchar not null,
    -- Its fold from 1 to 5, if it is in a complex that the model learns from.
    fold integer,
    -- The later proteins that it shares a run with, and so has a score with, stored or not.
    n_partners integer not null
);

-- interaction_score as whole numbers, which take a fraction of the room.
-- snapshot: no
create table scored_pair (
    -- The first protein's number.
    number_a integer not null,
    -- The second protein's number.
    number_b integer not null,
    -- The score times a million.
    millionths integer not null
);

-- How well interaction_score and the papers' rule tell the pairs within known complexes from the other pairs
-- of their proteins. Each score here is from a model that saw neither protein.
create table interaction_evaluation (
    -- interaction_score, or paper_rule: ranked by mean r over the runs, and predicted if in a network.
    method varchar not null,
    -- The seed that dealt the complexes into folds.
    fold_seed integer,
    -- Whether these are the folds behind the stored scores.
    is_stored boolean not null,
    -- The pairs judged.
    n_pairs bigint not null,
    -- Those that share a complex. Their share is the precision of chance.
    n_known_pairs bigint not null,
    -- The area under the ROC curve; 0.5 is chance.
    auroc double not null,
    -- The area under the curve of precision against recall.
    average_precision double not null,
    -- The lowest score at which these pairs reach target_precision; NULL if none does.
    threshold double,
    -- The pairs judged that reach the threshold, or are in a network.
    n_predicted bigint not null,
    -- The share of those that share a complex. These pairs chose the threshold, so it is no independent check.
    precision double,
    -- The share of the known pairs that is predicted.
    recall double not null,
    -- The share of the other pairs that is predicted.
    false_positive_rate double not null
);
