select
    min(file_id) as file_id,
    'warning' as level,
    format('{:,} of {:,} counterparts lead to no locus ({}), and so lend nothing unless a marker has the same name. An `aliases` source can link accessions.',
        count(distinct arabidopsis_id) filter (is_unlinked), count(distinct arabidopsis_id), examples(case when is_unlinked then arabidopsis_id end)) as message
from (select source, arabidopsis_id, agi_locus(arabidopsis_id) is null as is_unlinked from orthologue)
join (select source, min(file_id) as file_id from source_file group by source) using (source)
group by source having bool_or(is_unlinked)

union all
select file_id, 'warning', format(
    'None of its proteins is in a sample or any other source. It has identifiers such as "{}", and the others "{}".', own, other
)
from (select min(file_id) as file_id, source, min(identifier) as own from input_orthologue join source_file using (file_id) group by source),
    (select min(identifier) as other from identifier where resolved_by = 'as written' and first_use in ('counts', 'list'))
where other is not null
    and source not in (select source from orthologue semi join (from identifier where first_use != 'orthologues') using (protein_id))
