-- The functional terms of the store's proteins.
create view protein_term as
select protein_id, source, term, term_name
from annotation semi join protein using (protein_id) left join term using (source, term)
