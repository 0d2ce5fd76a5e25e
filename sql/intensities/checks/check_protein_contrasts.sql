with of_amounts as (
    select contrast, count(distinct condition) as n_conditions, examples(source) as sources
    from contrast join sample_condition on condition in (test, control) join sample using (source, sample)
    where kind != 'list' group by contrast
)
select file_id, line, level, message from contrast_note

union all
select null, null, 'warning', format('The contrast "{}" has no protein_contrast. ', contrast) || if(
    n_conditions = 2,
    format('Its conditions are in different sources ({}), and proteins are compared only within one. Give one source all the files.', sources),
    'That needs intensities or spectral counts of both conditions, and no other test of this contrast uses its `paired`, `block`, `min_fold_change` or `trend`.'
)
from contrast left join of_amounts using (contrast)
where contrast not in (select contrast from compared_sample)
    and (
        n_conditions = 2 or block is not null or min_fold_change is not null
        or (paired and contrast not in (select contrast from sec_contrast union select contrast from spatial_contrast))
        or (trend is not null and contrast not in (select contrast from n15_design))
    )

union all
select min(file_id), null, 'warning', format(
    'The contrast "{}" has these runs and also the folders that add them up, so only the folders were compared: {}. '
    || 'If the runs are the replicates, put them alone into the conditions.', contrast, examples(sample)
)
from contrast join sample_condition on condition in (test, control) join sample using (source, sample)
semi join compared_sample using (contrast, source) anti join compared_sample using (contrast, source, sample)
group by contrast, source
