-- The level to which further data sets are aligned: each protein's mean over the PaxDb data sets.
-- snapshot: no
create view npas_baseline as
select
    protein_id,
    -- The mean of the protein's log10 abundances.
    ordered_sum(log10(abundance)) / count(*) as log10_abundance
from dataset_abundance join dataset using (dataset_id)
where is_baseline
group by protein_id
