insert into marker_set by name
select
    source as marker_set,
    count(protein_id) filter (not is_lent) as n_markers,
    coalesce(
        source = (select value from setting where name = 'default_markers'),
        precedence = min(precedence) over ()
    ) as is_default
from source left join marker on marker_set = source
where kind = 'markers'
group by source, precedence
order by precedence
