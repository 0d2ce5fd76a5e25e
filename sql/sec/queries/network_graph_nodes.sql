-- The nodes of one network, with their centralities and modules. Cytoscape takes `name` for a node's label
-- and key.
select protein_id as name, symbol, description, network_node.* exclude (network, protein_id), module
from network_node
join protein using (protein_id)
left join network_module_member using (network, protein_id)
where network = $1 order by name
