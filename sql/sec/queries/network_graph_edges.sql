-- The edges of one network. Cytoscape knows the first three columns by their names.
select protein_a as source, protein_b as target, 'pp' as interaction, r, is_known is not null as is_known
from network_edge left join any_known_pair using (protein_a, protein_b)
where network = $1 order by 1, 2
