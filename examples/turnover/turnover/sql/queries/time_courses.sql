-- The time points of each protein of one source.
select protein_id, list(hours order by file_id, line) as hours, list(remaining order by file_id, line) as remaining
from input_decay join identifier using (identifier) join source_file using (file_id)
where source = $source
group by protein_id order by protein_id
