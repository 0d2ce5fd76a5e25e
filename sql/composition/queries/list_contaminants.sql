-- The proteins of a list that contribute most to each minor compartment. The caller supplies `detected`, the
-- list's proteins, and `estimate`, the fitted model of detection.
with weighed as (
    select compartment, protein_id, least_share + npas_factor * coalesce(npas, 0) as detection_share
    from detected join estimate using (compartment) left join npas using (protein_id)
    where compartment not in (
        select arg_max(compartment, detection_share) from estimate where compartment != 'unassigned'
        union select 'unassigned'
    )
)
select
    compartment,
    row_number() over (partition by compartment order by detection_share desc, protein_id) as place,
    protein_id, symbol, description, detection_share
from weighed left join protein using (protein_id)
qualify place <= (select value::integer from setting where name = 'n_contaminants')
order by compartment, place
