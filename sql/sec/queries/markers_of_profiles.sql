-- The compartments of the proteins in the runs, by number. They check the scores, and are no part of them.
select protein_id, dense_rank() over (order by compartment) as compartment
from checking_marker where protein_id in (select protein_id from sec_profile)
order by protein_id
