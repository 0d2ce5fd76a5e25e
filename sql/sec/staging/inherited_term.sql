-- The terms of the runs' proteins, where a MapMan bin such as 1.2.3 brings 1.2 and 1 with it.
-- snapshot: no
create view inherited_term as
select distinct source, protein_id, unnest(with_parent_terms(term)) as term
from annotation semi join sec_protein using (protein_id)
