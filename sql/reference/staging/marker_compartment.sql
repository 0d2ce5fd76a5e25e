-- The compartments that each marker set tells apart, unassigned among them.
-- snapshot: no
create view marker_compartment as
select marker_set, compartment from marker
union
select marker_set, 'unassigned' from marker_set
