-- The confident pairs, the best first.
select protein_a as source, protein_b as target, 'pp' as interaction, score, false_share, is_known
from query_table($1) order by score desc, 1, 2
