insert into protein_name by name
with by_key as (
    select distinct key, protein_id, resolved_by, first_use from identifier
),
candidate as (
    select alias_target.key, protein_id, 'alias' as resolved_by, 1 as precedence
    from alias_target join by_key on by_key.key = alias_target.target_key

    union all
    select key, protein_id, resolved_by, if(first_use in ('catalogue', 'alias'), 2, 4)
    from by_key
    -- A plain word that only a list holds is stray text or a symbol, and no protein of its own.
    where resolved_by = 'as written' and (first_use != 'list' or regexp_matches(key, '[A-Z].*\d'))

    union all
    select accession_key(alias), if(count(distinct protein_id) = 1, min(protein_id), null), 'symbol', 3
    from input_alias join identifier using (identifier)
    where is_symbol
    group by accession_key(alias)
)
select key, protein_id, resolved_by
from candidate
qualify row_number() over (partition by key order by precedence) = 1
order by key
