with first_file as (
    select source, min(file_id) as file_id from source_file group by source
),
panel as (
    select source, list_sort(list(distinct peptide)) as peptides from srm_peptide semi join marker using (protein_id) group by source
),
compared as (
    select condition as name, source from sample_condition
    union
    select contrast, source from contrast join sample_condition on condition in (test, control)
),
note as (
    select source, format('"{}" in `conditions` names no sample.', pattern) as message
    from condition_pattern as named
    where not exists (from sample_condition as own where own.source = named.source and (sample = pattern or sample glob pattern))

    union all
    select source, format('`conditions` puts the sample "{}" into {}.', sample, examples(condition))
    from sample_condition group by source, sample having count(*) > 1
)
select file_id, 'error' as level, message from note join first_file using (source)

union all
select null, 'warning', format(
    'The SRM sources of "{}" have other marker peptides ({}). Each is rescaled by itself, so their shares cannot be compared. '
    || 'If they are parts of one panel, make them one source.', name, examples(source)
)
from compared join panel using (source) group by name having count(distinct peptides) > 1

union all
select null, 'warning', format('The contrast "{}" has no compositions: no method gives one for both of its conditions.', contrast)
from contrast anti join composition_contrast using (contrast)
where test in (select condition from sample_condition) and control in (select condition from sample_condition)
