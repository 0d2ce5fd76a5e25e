insert into marker by name
select marker_set, protein_id, compartment, label, identifier
from location
window per_protein as (partition by marker_set, protein_id)
qualify min(compartment) over per_protein = max(compartment) over per_protein
    and row_number() over (partition by marker_set, protein_id order by file_id, line, identifier) = 1
order by marker_set, protein_id
