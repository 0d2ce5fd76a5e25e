-- The proteins that a markers source adds or removes by its keys.
-- snapshot: no
create view marker_edit as
with spelling as (
    -- As in `location`, "TGN" and "tgn" are one compartment. The files' spelling goes first.
    select lower(compartment) as folded, coalesce(min(compartment) filter (in_file), min(compartment)) as compartment
    from (select compartment, true as in_file from input_location union select compartment, false from input_marker_edit)
    group by all
)
select distinct marker_set, identifier, protein_id, label, spelling.compartment
from input_marker_edit as own
left join resolve_identifiers((select list(identifier) from input_marker_edit)) using (identifier)
left join spelling on folded = lower(own.compartment)
