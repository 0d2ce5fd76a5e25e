-- The groups of each experiment that are subunits of a known complex. A group with members in several subunits of one
-- complex counts for that of its first.
-- snapshot: no
create view subunit_abundance as
with belonging as (
    select
        search_id, group_id, known.source as complex_source, complex, subunit, protein_id, member_number,
        arg_min(subunit, member_number) over (partition by search_id, group_id, known.source, complex) as first_subunit
    from search_member
    join identifier using (identifier)
    join known_complex_member as known using (protein_id)
    join search_group using (search_id, group_id)
    where subunit is not null and is_target
),
isoforms as (
    select search_id, group_id, complex_source, complex, subunit, array_to_string(list_sort(list(distinct protein_id)), ';') as isoform
    from belonging where subunit = first_subunit
    group by search_id, group_id, complex_source, complex, subunit
)
select
    source,
    experiment,
    complex_source,
    complex,
    subunit,
    isoform,
    dnsaf,
    unsaf
from isoforms
join group_nsaf using (search_id, group_id)
join search_experiment using (search_id, experiment_id)
join search using (search_id)
where not is_in_pool and dnsaf is not null
