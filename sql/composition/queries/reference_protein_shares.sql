-- Each compartment's share of the proteins of the reference: the whole proteome, a list or a tissue.
select compartment, count(*) / sum(count(*)) over ()
from located_protein
where marker_set = $marker_set
    and ($reference_ids::varchar[] is null or protein_id in (select protein_id from resolve_identifiers($reference_ids)))
    and protein_id in (
        select protein_id from npas where $tissue::varchar is null
        union all select protein_id from tissue_npas where tissue = tissue_name($tissue)
    )
group by compartment
