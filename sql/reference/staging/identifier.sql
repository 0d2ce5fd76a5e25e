insert into identifier by name
with used as (
    select identifier, 1 as use_rank, file_id from input_protein
    union all select identifier, 2, file_id from input_alias
    union all select identifier, 3, file_id from input_location
    union all select identifier, 4, file_id from input_paxdb
    union all select identifier, 5, file_id from input_peptide where identifier is not null
    union all select identifier, 5, file_id from peptide_rule_abundance
    union all select identifier, if(spectral_count is null, 6, 5), file_id from input_count
    union all select identifier, 5, file_id from input_elution
    union all select identifier, 5, file_id from input_map_row
    union all select identifier, 5, file_id from input_srm
    union all select identifier, 3, file_id from input_fluorescence
    union all select identifier, 5, file_id from input_n15_protein
    union all select unnest(identifiers), 5, file_id from n15_ion
    union all select identifier, 5, search_id from search_member join search_group using (search_id, group_id) where is_target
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
        ['catalogue', 'alias', 'markers', 'paxdb', 'counts', 'list'][use_rank] as first_use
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
