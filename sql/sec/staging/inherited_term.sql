-- The terms of the runs' proteins, where a MapMan bin such as 1.2.3 brings 1.2 and 1 with it.
-- snapshot: no
create view inherited_term as
with own as (
    select source, protein_id, term, string_split(term, '.') as levels
    from annotation semi join sec_protein using (protein_id)
),
with_parents as (
    select source, protein_id, term from own
    union all
    select source, protein_id, unnest(list_transform(range(1, len(levels)), lambda depth: array_to_string(levels[:depth], '.')))
    from own
    where regexp_full_match(term, '\d+(\.\d+)+')
)
select distinct source, protein_id, term
from with_parents
