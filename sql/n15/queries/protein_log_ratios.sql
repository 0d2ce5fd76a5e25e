-- Each protein's log2 ratio in each run of one contrast.
select protein_id as item, run, direction * log2_change as log2_ratio, false as is_modified
from n15_replicate where contrast = $contrast order by all
