select
    min(file_id) as file_id,
    'warning' as level,
    format('{:,} of {:,} counterparts lead to no locus ({}), and so lend nothing unless a marker has the same name. An `aliases` source can link accessions.',
        count(distinct arabidopsis_id) filter (is_unlinked), count(distinct arabidopsis_id), examples(case when is_unlinked then arabidopsis_id end)) as message
from (select source, arabidopsis_id, agi_locus(arabidopsis_id) is null as is_unlinked from orthologue)
join (select source, min(file_id) as file_id from source_file group by source) using (source)
group by source having bool_or(is_unlinked)
