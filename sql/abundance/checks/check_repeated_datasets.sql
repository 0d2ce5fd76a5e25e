-- By content, since a copy may be packed or named otherwise.
with merged as (
    select dataset_id, file_id, source, dataset, bit_xor(hash(protein_id, abundance)) as content
    from dataset_abundance join dataset using (dataset_id)
    where in_npas
    group by all
)
select
    file_id,
    'warning' as level,
    format('"{}" has the same abundances as "{}" of source "{}", so they count twice in NPAS.',
        dataset, first(dataset) over copies, first(source) over copies) as message
from merged
window copies as (partition by content order by dataset_id)
qualify row_number() over copies > 1
