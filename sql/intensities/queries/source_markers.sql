-- The compartment of each of one source's proteins, by each marker set.
select marker_set, coalesce(compartment, 'unassigned') as compartment
from intensity_protein cross join marker_set left join marker using (marker_set, protein_id)
where source = $source order by marker_set, protein_id
