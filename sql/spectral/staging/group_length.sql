insert into group_length by name
with limits as (
    select search_id, source_number(source, 'empai_min_length') as shortest, source_number(source, 'empai_max_length') as longest
    from search
),
member as (
    select
        search_id, group_id, member_number, identifier,
        coalesce(own.length_aa, catalogue.length_aa) as length_aa,
        coalesce(own.sequence, if(own.length_aa != catalogue.length_aa, null, catalogue.sequence)) as sequence
    from search_member as own left join catalogue_length as catalogue using (identifier)
),
measured as (
    select *, observable_peptides(sequence, shortest, longest) as n_observable from member join limits using (search_id)
)
select
    search_id,
    group_id,
    any_value(protein_id) filter (member_number = 1 and is_target) as protein_id,
    if(count(length_aa) = count(*), avg(length_aa), null) as length_aa,
    if(count(n_observable) = count(*), avg(n_observable), null) as n_observable,
    min(identifier) filter (length_aa is null) as unmeasured_member
from measured join search_group using (search_id, group_id) left join identifier using (identifier)
group by search_id, group_id
order by search_id, group_id
