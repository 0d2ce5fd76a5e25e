-- The proteins of a relation of scored pairs.
select protein_id as name, symbol, description
from protein
where protein_id in (select unnest([protein_a, protein_b]) from query_table($1)) order by name
