-- The samples that have each protein, with its compartment by one marker set.
with detected as (
    select protein_id, list(sample_id order by sample_id) as sample_ids from sample_protein group by protein_id
    union all
    select protein_id, sample_ids from intensity_protein
)
select protein_id, compartment, sample_ids
from detected join located_protein using (protein_id)
where marker_set = $marker_set order by protein_id, sample_ids[1]
