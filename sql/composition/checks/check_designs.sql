select file_id, line, level, message from design_note

union all
select max(file_id), null, 'error', '`design` names several sample sheets. Join them into one.'
from source_file semi join input_design using (file_id) group by source having count(*) > 1

union all
select max(file_id), null, 'warning', format(
    'The conditions {} differ only in letter case, and were kept apart.', examples(value)
)
from sample_design join source_file using (source)
where factor = 'condition' group by source, lower(value) having count(distinct value) > 1

-- The list of another study would give every sample a wrong raw file, and so a wrong condition.
union all
select list.file_id, null, 'warning', format(
    'This list was taken to give the raw files of "{}", though its name differs. To confirm that, name it in `design`, '
    || 'beside the sample sheet.', proteins.path
)
from (from source_file semi join input_raw_file using (file_id) where kind != 'design') as list
join (from source_file semi join input_sample using (file_id)) as proteins using (source)
where not starts_with(lower(proteins.path), regexp_replace(lower(list.path), 'inputfiles.*', ''))

union all
select null, null, 'error', format(
    'the contrast "{}" compares "{}", but no sample has that condition. {}', contrast, wanted,
    (select coalesce('The samples have "' || string_agg(distinct condition, '", "' order by condition) || '".',
        'Give them conditions with `conditions` or `design`.') from sample_condition)
)
from (select contrast, unnest([test, control]) as wanted from contrast where rests_on_files)
where wanted not in (select condition from sample_condition) and not exists (from design_note where level = 'error')
