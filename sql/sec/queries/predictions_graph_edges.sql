-- The pairs of a relation of scored pairs.
select protein_a as source, protein_b as target, 'pp' as interaction, score, is_known
from query_table($1) order by 1, 2
