-- The intensities of one source.
select intensities from intensity_group where source = $source order by group_number
