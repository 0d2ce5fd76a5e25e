-- The markers that check predicted pairs: those of the default set, in the ten usual compartments. One set has one
-- name for each compartment, and another label, such as Ribosome, may lie within one of the ten.
-- snapshot: no
create view checking_marker as
select protein_id, compartment
from marker join marker_set using (marker_set)
where is_default and is_usual_compartment(compartment)
