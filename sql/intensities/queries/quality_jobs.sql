-- Each intensities source, and how it is to be normalised.
select source, normalisation from intensity_source order by source
