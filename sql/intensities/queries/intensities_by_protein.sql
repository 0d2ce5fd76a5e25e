-- The intensities of one source, with the groups of each protein together.
select protein_id, intensities from intensity_group where source = $source order by protein_id, group_number
