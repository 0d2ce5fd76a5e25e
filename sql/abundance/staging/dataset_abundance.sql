insert into dataset_abundance by name
with from_paxdb as (
    select dataset_id, protein_id, ppm as abundance
    from input_paxdb join identifier using (identifier) join dataset using (file_id)
),
by_peptide_rule as (
    select dataset_id, protein_id, abundance
    from peptide_rule_abundance
    join identifier using (identifier)
    join sample using (file_id, position)
    join dataset using (sample_id)
),
by_protein_rule as (
    select dataset_id, protein_id, spectral_count / length_aa as abundance
    from sample_protein join protein using (protein_id) join dataset using (sample_id)
    where rule = 'protein'
),
by_intensity as (
    select dataset_id, protein_id, molar_amount as abundance from intensity_amount join dataset using (sample_id)
),
per_protein as (
    select dataset_id, protein_id, ordered_sum(abundance) as abundance
    from (from from_paxdb union all from by_peptide_rule union all from by_protein_rule union all from by_intensity)
    where abundance > 0
    group by dataset_id, protein_id
),
per_dataset as (
    select dataset_id, ordered_sum(abundance) as total from per_protein group by dataset_id
)
select dataset_id, protein_id, abundance, 1e6 * abundance / total as ppm
from per_protein join per_dataset using (dataset_id)
order by dataset_id, protein_id
