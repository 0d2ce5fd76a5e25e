-- The nodes of both networks of one contrast, with their changes.
select protein_id as name, symbol, description, node.* exclude (contrast, protein_id), category_change
from network_contrast_node as node
join protein using (protein_id)
left join sec_abundance_change using (contrast, protein_id)
where contrast = $1 order by name
