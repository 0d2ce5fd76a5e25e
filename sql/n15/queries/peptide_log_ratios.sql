-- Each peptide's log2 ratio in each run of one contrast.
select modified_sequence as item, run, direction * log2_change as log2_ratio, is_modified
from n15_peptide_replicate where contrast = $contrast order by all
