with first_file as (
    select source as marker_set, min(file_id) as file_id from source_file group by source
),
edit as materialized (
    select *, count(distinct coalesce(compartment, '')) over (partition by marker_set, protein_id) > 1 as is_disputed from marker_edit
),
cut as (
    select marker_set, compartment, min(score) filter (status = 'selected') as lowest from marker_choice group by all
),
note as (
    select marker_set, 'error' as level, format('`add` or `remove` names no one protein by {}.', examples(identifier)) as message
    from edit where protein_id is null group by marker_set

    union all
    select marker_set, 'error', format('`add` and `remove` say different things of {}.', examples(protein_id))
    from edit where is_disputed and protein_id is not null group by marker_set

    union all
    select marker_set, 'warning', format('`remove` names proteins that the files do not: {}.', examples(identifier))
    from edit anti join location using (marker_set, protein_id) where label is null and protein_id is not null group by marker_set

    union all
    select marker_set, 'info', format('{:,} singly located proteins are below the cut of `high_confidence_share`, and no markers.', count(*))
    from marker_choice where status = 'below the cut' group by marker_set

    union all
    select marker_set, 'warning', format('Proteins of {} have no score, and so are no markers: {:,}.', examples(compartment), count(*))
    from marker_choice where status = 'below the cut' and score is null group by marker_set

    union all
    select marker_set, 'warning', format(
        '{:,} proteins of {} have the same score as the last marker. Among equal scores the choice is arbitrary.',
        count(*), examples(compartment)
    )
    from marker_choice join cut using (marker_set, compartment) where status = 'below the cut' and score = lowest group by marker_set
)
select file_id, level, message from note join first_file using (marker_set)
