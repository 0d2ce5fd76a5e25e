with classes as (
    select dataset, count(*) filter (is_used) as n_used, examples(case when not is_used then class end) as too_small
    from spatial_class group by dataset
),
note as (
    select dataset, 'error' as level, 'no protein is in all of the files that are joined.' as message
    from spatial_dataset anti join spatial_profile using (dataset)

    union all
    select dataset, 'warning', format(
        'The map "{}" has no two classes with enough markers, and so no QSep and no localisation. Name a column with '
        || '`columns = {{ markers = "..." }}`, or a marker set with `markers = "..."`.', dataset
    )
    from spatial_dataset left join classes using (dataset) where coalesce(n_used, 0) < 2

    union all
    select dataset, 'info', format('Classes with too few markers are not used, and their proteins are localised like any other: {}.', too_small)
    from classes where too_small is not null

    union all
    select dataset, 'warning', format('Classes with under five markers that have values are in QSep, but not learned: {}.', examples(class))
    from spatial_class anti join learnable_class using (dataset, class) where is_used group by dataset

    union all
    select dataset, 'warning', format('The markers of {} are all alike or share no fraction, so they have no normalised QSep.', examples(reference))
    from qsep where reference = other and normalised is null group by dataset
)
select file_id, level, message from note join spatial_dataset using (dataset)
