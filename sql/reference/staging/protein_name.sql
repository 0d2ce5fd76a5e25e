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
    -- A plain word that only a list holds is stray text, unless it is in capitals and the species another.
    where resolved_by = 'as written' and (
        first_use != 'list'
        or regexp_matches(key, '[A-Z].*\d')
        or (regexp_full_match(protein_id, '[A-Z]{3,}') and not exists (select 1 from by_key where resolved_by = 'locus'))
    )

    union all
    select upper(alias), if(count(distinct protein_id) = 1, min(protein_id), null), 'symbol', 3
    from input_alias join identifier using (identifier)
    where is_symbol
    group by upper(alias)
)
select key, protein_id, resolved_by
from candidate
qualify row_number() over (partition by key order by precedence) = 1
order by key
