with classes as (
    select dataset, count(*) filter (is_used) as n_used, examples(case when not is_used then class end) as too_small
    from spatial_class group by dataset
),
of_rows as (
    select
        dataset, count(*) as n_rows, count(marker_class) as n_classed,
        examples(case when is_marker and n_values = 0 then identifier end) as empty_markers
    from spatial_profile group by dataset
),
repeated as (
    select dataset, protein_id from spatial_profile where is_marker group by dataset, protein_id having count(*) > 1
),
chosen_set as (
    select distinct dataset, marker_set from spatial_file
),
least_probable as (
    select dataset, source_number(source, 'min_probability') as min_probability from spatial_dataset
),
note as (
    select dataset, 'error' as level, 'no protein is in all of the files that are joined.' as message
    from spatial_dataset anti join spatial_profile using (dataset)

    union all
    select dataset, 'warning', format(
        'The map "{}" has no two classes with enough markers, and so no QSep and no localisation. {}', dataset,
        case
            when marker_set is not null then format('Check the classes and identifiers of the set "{}".', marker_set)
            when too_small is not null then 'Add markers, or lower `min_class_size`.'
            else 'Name a column with `columns = { markers = "..." }`, or a marker set with `markers = "..."`.'
        end
    )
    from chosen_set left join classes using (dataset) where coalesce(n_used, 0) < 2

    union all
    select dataset, 'info', format(
        'The set "{}" gives a class to {:,} of the {:,} rows. Any markers in the file were not used.', marker_set, n_classed, n_rows
    )
    from of_rows join chosen_set using (dataset) where marker_set is not null

    union all
    select dataset, 'warning',
        'Every row has a marker class. Check that the classes are no predictions, and that none stands for "no marker".'
    from of_rows where n_classed = n_rows

    union all
    select dataset, 'warning', format(
        'Markers with no values count towards their class''s size, and are all zeros in the LDA: {}.', empty_markers
    )
    from of_rows where empty_markers is not null

    union all
    select dataset, 'warning', format(
        'Proteins that are markers in several rows can be learned from and held out at once, which flatters the F1 '
        || 'and the probabilities: {}.', examples(protein_id)
    )
    from repeated group by dataset

    union all
    select dataset, 'warning', format(
        '{:,} of the proteins reach `min_probability` but stay unassigned, since they have under three quarters as many '
        || 'values as the median marker: {}.', count(*), examples(identifier)
    )
    from spatial_protein join least_probable using (dataset)
    where localisation = 'unassigned' and probability >= min_probability group by dataset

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
