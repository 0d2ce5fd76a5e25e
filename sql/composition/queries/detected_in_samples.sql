-- Each sample's proteins, with their compartments by one marker set.
select sample_id, protein_id, compartment
from sample_protein join located_protein using (protein_id)
where marker_set = $marker_set order by sample_id, protein_id
