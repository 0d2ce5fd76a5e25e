insert into intensity_protein by name
with of_source as (
    select source, list(sample_id order by sample_id) as sample_ids from sample where kind = 'intensities' group by source
),
of_group as (
    select source, protein_id, list_where(sample_ids, list_transform(intensities, lambda intensity: intensity > 0)) as sample_ids
    from intensity_group join of_source using (source)
)
select source, protein_id, list_sort(list_distinct(flatten(list(sample_ids)))) as sample_ids
from of_group group by source, protein_id
order by source, protein_id
