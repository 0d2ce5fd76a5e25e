-- The proteins of the confident pairs, with their leading compartments.
select protein_id as name, symbol, description, compartments
from protein left join location_consensus using (protein_id)
where protein_id in (select unnest([protein_a, protein_b]) from query_table($1)) order by name
