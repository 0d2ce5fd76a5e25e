-- The edges of both networks of one contrast: gained, lost and kept.
select protein_a as source, protein_b as target, 'pp' as interaction, change, test_r, control_r
from network_contrast_edge
where contrast = $1 order by 1, 2
