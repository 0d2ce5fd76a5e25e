-- The compartments of one marker set.
select compartment from marker_compartment where marker_set = $marker_set order by compartment
