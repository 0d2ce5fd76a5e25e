-- The runs of one contrast, each with the direction of its labels.
select run, direction from n15_design where contrast = $contrast order by run
