-- Every protein under every marker set, with its compartment or unassigned.
-- snapshot: no
create view located_protein as
select marker_set, protein_id, coalesce(compartment, 'unassigned') as compartment, length_aa
from protein cross join marker_set left join marker using (marker_set, protein_id)
