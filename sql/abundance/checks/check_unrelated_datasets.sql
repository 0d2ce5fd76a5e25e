-- Two species, or two kinds of identifier, would be pooled into one proteome.
with holder as (
    select file_id, count(*) over (partition by protein_id) as n_holders
    from dataset_abundance join dataset using (dataset_id)
    where is_baseline
)
select
    file_id,
    'warning' as level,
    'This data set shares no protein with the other PaxDb data sets, yet NPAS pools them. '
    || 'Is it of another species, or does it need `aliases`?' as message
from holder
where (select count(*) from dataset where is_baseline) > 1
group by file_id
having max(n_holders) = 1
