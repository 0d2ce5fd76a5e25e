-- The PaxDb abundances of the proteins in the runs. Other data sets may be of organelles, and would bring in location.
with numbered as (
    select dataset_id, row_number() over (order by dataset, source) - 1 as dataset from dataset where rule = 'paxdb' and in_npas
)
select dataset, protein_id, ppm
from dataset_abundance join numbered using (dataset_id)
where protein_id in (select protein_id from sec_profile)
order by dataset, protein_id
