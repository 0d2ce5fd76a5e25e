-- Every protein with an NPAS, with its compartment by one marker set.
select
    protein_id, compartment, npas, n_datasets, length_aa,
    (select count(*) from dataset where in_npas) as n_all
from located_protein join npas using (protein_id) where marker_set = $marker_set order by protein_id
