insert into n15_housekeeping by name
with named as (
    select source as run, trim(unnest(value::varchar[])) as identifier from source_setting where name = 'housekeeping'
)
select distinct run, identifier, protein_id
from named left join resolve_identifiers((select list(identifier) from named)) using (identifier)
order by run, identifier
