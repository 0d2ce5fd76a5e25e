-- The modules of each network: predicted complexes, with where they elute and the known complex most like each.
create view network_module as
with members as (
    select network, module, count(*) as n_members, string_agg(protein_id, ' ' order by protein_id) as members
    from network_module_member group by all
),
-- Left to itself, the optimiser may join the members with each other first.
with_first as materialized (
    select network, module, protein_b as protein_id, r
    from network_edge join network_module_member using (network) where protein_id = protein_a
),
inner_edges as (
    select network, module, count(*) as n_edges, mean_of_r(r) as mean_r
    from with_first semi join network_module_member using (network, module, protein_id)
    group by network, module
),
eluting as (
    select network, module, protein_id, apex_fraction, apparent_mass_da, mass_da
    from network_module_member join sec_run on condition = network join sec_protein using (run, protein_id)
),
elution as (
    select
        network, module,
        quantile_disc(apex_fraction, 0.5) as apex_fraction,
        -quantile_disc(-apparent_mass_da, 0.5) as apparent_mass_da
    from eluting group by all
),
monomers as (
    select network, module, case when count(mass_da) = count(*) then ordered_sum(mass_da) end as summed_mass_da
    from (select network, module, protein_id, min(mass_da) as mass_da from eluting group by all)
    group by network, module
),
findable as (
    select condition as network, source, complex, complex_name, protein_id,
        count(*) over (partition by condition, source, complex) as n_findable
    from known_complex_member join sec_condition_protein using (protein_id)
    where is_correlated
),
overlap as (
    select network, module, source, complex, complex_name, n_findable, count(*) as n_shared
    from network_module_member join findable using (network, protein_id)
    group by all
    having count(*) >= 2
),
best_match as (
    select *, n_shared / (n_members + n_findable - n_shared) as jaccard
    from overlap join members using (network, module)
    qualify row_number() over (partition by network, module order by jaccard desc, n_shared desc, source, complex) = 1
)
select
    network,
    module,
    -- Its proteins.
    members.n_members,
    -- The share of the possible edges among them that the network has.
    coalesce(n_edges, 0) / (members.n_members * (members.n_members - 1) / 2) as density,
    -- The mean of r over those edges.
    mean_r,
    -- The median of its members' apexes in the condition's runs; of two, the earlier.
    apex_fraction,
    -- The median of their apparent masses in daltons; of two, the larger. NULL without a calibration.
    apparent_mass_da,
    -- The mass in daltons of one copy of each member; NULL if one has none.
    summed_mass_da,
    -- The source of the best match.
    source as match_source,
    -- The known complex with the highest Jaccard index, of those that share two members or more.
    complex as match_complex,
    -- That complex in words.
    complex_name as match_name,
    -- The members that it shares.
    n_shared as match_n_shared,
    -- Shared members over those in either. Of the complex, only those count that could be in the network.
    jaccard as match_jaccard,
    -- Its proteins, parted by spaces.
    members.members
from members
join elution using (network, module)
join monomers using (network, module)
left join inner_edges using (network, module)
left join best_match using (network, module)
