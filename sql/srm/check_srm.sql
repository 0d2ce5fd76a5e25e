with first_file as (
    select source, min(file_id) as file_id from source_file where kind = 'srm' group by source
),
of_markers as materialized (
    from srm_peptide semi join marker using (protein_id)
),
note as (
    select source, 'warning' as level, 'None of its proteins is a marker, so it has no composition. Add a `markers` source that names them.' as message
    from first_file anti join of_markers using (source)

    union all
    select source, 'warning', format(
        'Some marker peptides are ratios to a standard, and others bare areas ({}), so their mean and the shares '
        || 'mean little. Leave one kind out of the report.', examples(case when not has_standard then peptide end)
    )
    from of_markers where area is not null group by source having bool_or(has_standard) and not bool_and(has_standard)

    union all
    select source, 'warning', format(
        'These peptides lack some transitions, or their standard, in some replicates, which lowers or removes their signal there: {}.',
        examples(peptide)
    )
    from (
        from of_markers qualify n_areas between 1 and max(n_areas) over (partition by source, protein_id, peptide) - 1
            or (area is not null and signal is null)
    )
    group by source

    union all
    select source, 'error', format('the replicates {} are in several of its files, and would be summed.', examples(sample))
    from (
        select source, sample from input_srm join source_file using (file_id)
        group by source, sample, identifier, peptide, is_heavy having count(distinct file_id) > 1
    )
    group by source

    union all
    select source, 'warning', format('These are symbols of several proteins, and so no markers: {}.', examples(identifier))
    from input_srm join source_file using (file_id) join listed_identifier using (identifier) where protein_id is null group by source
)
select file_id, level, message from note join first_file using (source)
