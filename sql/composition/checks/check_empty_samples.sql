select
    file_id,
    'error' as level,
    if(kind = 'peptides',
        format('no peptide of sample "{}" leads to a protein. The file names none, so give their sequences: '
            || 'as `fasta = "..."`, or as a `proteins` source.', sample),
        format('no identifier of sample "{}" is recognised.', sample)) as message
from sample anti join sample_protein using (sample_id)
where kind != 'intensities'
