-- The proteins that a markers source adds or removes by its keys.
-- snapshot: no
create view marker_edit as
select distinct marker_set, identifier, protein_id, label, compartment
from input_marker_edit left join resolve_identifiers((select list(identifier) from input_marker_edit)) using (identifier)
