insert into identifier by name
with used as (
    -- From each subject's `identifier_columns`.
    {{ identifier_columns }}
),
parsed as (
    select identifier, min(use_rank) as use_rank, min(file_id) as file_id, agi_locus(identifier) as locus
    from used group by identifier
),
keyed as (
    select *, coalesce(locus, accession_key(identifier)) as key from parsed
),
spelling as (
    -- sp|P1|NAME and P1 are one protein. Reference data names it first, so that samples do not rename it.
    select
        key,
        coalesce(locus, first_member(identifier)) as protein_id,
        ['catalogue', 'alias', 'markers', 'paxdb', 'counts', 'list', 'orthologues'][use_rank] as first_use
    from keyed
    qualify row_number() over (partition by key order by use_rank, file_id, identifier) = 1
),
aliased as (
    select
        keyed.*,
        coalesce(own.target_key, canonical.target_key) as target_key,
        coalesce(isoform_number(identifier), own.isoform) as isoform
    from keyed
    left join alias_target as own on own.key = keyed.key
    left join alias_target as canonical on canonical.key = canonical_key(keyed.key)
)
select
    identifier,
    aliased.key,
    coalesce(target.protein_id, own.protein_id) as protein_id,
    case when locus is not null then 'locus' when target_key is not null then 'alias' else 'as written' end
        as resolved_by,
    isoform,
    own.first_use
from aliased
join spelling as own on own.key = aliased.key
left join spelling as target on target.key = aliased.target_key
order by identifier
