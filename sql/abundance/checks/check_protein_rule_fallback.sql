select distinct
    file_id,
    if(in_npas, 'warning', 'info') as level,
    'No sequences match these peptides, so abundances follow the protein rule (count / length), with its '
    || 'weight. For the peptide rule, give `fasta`.' as message
from dataset join source_file using (file_id)
where kind in ('peptides', 'psms') and rule = 'protein'
