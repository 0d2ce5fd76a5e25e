insert into intensity_protein by name
with of_source as (
    -- A source's samples are numbered in a row.
    select source, min(sample_id) - 1 as last_before from sample where kind = 'intensities' group by source
),
of_group as (
    select source, protein_id, list_filter(
        list_transform(intensities, lambda intensity, number: if(intensity > 0, last_before + number, 0)::integer), lambda id: id > 0
    ) as sample_ids
    from intensity_group join of_source using (source)
)
select source, protein_id, if(len(lists) = 1, lists[1], list_sort(list_distinct(flatten(lists)))) as sample_ids
from (select source, protein_id, list(sample_ids) as lists from of_group group by source, protein_id)
order by source, protein_id
