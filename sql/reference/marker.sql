insert into marker by name
select marker_set, protein_id, compartment, label, identifier
from marker_choice where status in ('selected', 'added')
order by marker_set, protein_id
