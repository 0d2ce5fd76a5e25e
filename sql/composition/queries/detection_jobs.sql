-- The model of detection is fitted for each marker set, if there are abundances and samples.
select marker_set from marker_set where exists (from npas) and (exists (from sample_protein) or exists (from intensity_protein)) order by 1
