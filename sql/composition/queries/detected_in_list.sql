-- A list's distinct proteins, with their compartments by one marker set.
select distinct protein_id, coalesce(compartment, 'unassigned') as compartment
from resolve_identifiers($ids) left join (from marker where marker_set = $marker_set) using (protein_id)
where protein_id is not null
