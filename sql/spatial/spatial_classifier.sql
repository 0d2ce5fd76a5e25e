-- Each map's classifier under five-fold cross-validation, and how many proteins it localises.
create view spatial_classifier as
with held_out as materialized (
    select *, probability >= source_number(source, 'min_probability') as is_confident
    from spatial_marker join spatial_dataset using (dataset) where fold is not null
),
-- A marker stands once under its own class and once under the one that it is given.
by_class as (
    select dataset, fold, either, avg((not is_misclassified)::integer) as f1
    from (select *, unnest([class, best_class]) as either from held_out)
    group by dataset, fold, either
),
by_fold as (
    select dataset, fold, ordered_sum(f1) / count(*) as macro_f1 from by_class group by dataset, fold
),
of_folds as (
    select dataset, ordered_sum(macro_f1) / count(*) as macro_f1, stddev_samp(macro_f1 order by fold) as macro_f1_sd
    from by_fold group by dataset
),
pooled as (
    select dataset, ordered_sum(f1) / count(*) as pooled_macro_f1 from spatial_class_f1 group by dataset
),
of_markers as (
    select
        dataset, count(*) as n_markers,
        avg((not is_misclassified)::integer) as accuracy,
        ordered_sum(probability) / count(*) as mean_probability,
        avg((not is_misclassified)::integer) filter (is_confident) as confident_accuracy
    from held_out group by dataset
),
of_others as (
    select dataset, count(*) filter (localisation != 'unassigned') as n_localised, count(*) filter (localisation = 'unassigned') as n_unassigned
    from spatial_protein where not is_marker group by dataset
)
select
    dataset,
    -- The markers that were held out in turn.
    n_markers,
    -- The mean over the folds of the mean F1 of the classes.
    macro_f1,
    -- The standard deviation of the folds' macro-F1.
    macro_f1_sd,
    -- The mean F1 of the classes over all folds together.
    pooled_macro_f1,
    -- The share of the markers that is put in its own class.
    accuracy,
    -- The mean probability of the markers' best class. Near the accuracy, the probabilities are calibrated.
    mean_probability,
    -- The accuracy among the markers that reach min_probability.
    confident_accuracy,
    -- The other proteins that are localised.
    coalesce(n_localised, 0) as n_localised,
    -- The other proteins that are unassigned.
    coalesce(n_unassigned, 0) as n_unassigned
from of_folds join pooled using (dataset) join of_markers using (dataset) left join of_others using (dataset)
