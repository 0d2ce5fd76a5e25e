with unmeasured as (
    select dataset_id, file_id, in_npas, protein_id, line
    from sample_protein join protein using (protein_id) join dataset using (sample_id)
    where rule = 'protein' and length_aa is null
)
select
    file_id,
    min(line) as line,
    case
        when not in_npas then 'info'
        when bool_and(dataset_id in (select dataset_id from dataset_abundance)) then 'warning'
        else 'error'
    end as level,
    if(level = 'error',
        '`in_npas` needs protein lengths, to turn counts into abundances, and none is known for a sample of '
        || 'this file. Add a `proteins` source: a FASTA file, or a table of lengths.',
        format('Proteins with no length in the catalogue have no abundance{}: {:,} ({}). A `proteins` source gives lengths.',
            if(in_npas, ' and are left out of NPAS', ''), count(distinct protein_id), examples(protein_id))
    ) as message
from unmeasured
group by file_id, in_npas
