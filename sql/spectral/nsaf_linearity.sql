-- The regression of dNSAF on the amounts that the manifest gives the experiments, with 0 where a group is not seen.
-- An experiment in which nothing counts is no point.
create view nsaf_linearity as
with dosed as (
    select source, experiment, amount, has_whitelist from search_experiment join search using (search_id)
    semi join peptide_set_match using (search_id, experiment_id)
    where amount is not null
),
seen as materialized (
    select source, experiment, protein_group, whitelist_name, dnsaf
    from dosed join nsaf using (source, experiment)
),
of_group as (
    select source, experiment, amount, has_whitelist, protein_group, groups.whitelist_name,
        case when seen.source is null then 0 else dnsaf end as value
    from dosed
    join (select distinct source, protein_group, whitelist_name from seen) as groups using (source)
    left join seen using (source, experiment, protein_group)
),
-- All groups together are 1 whatever the amount, so only a whitelist has a sum.
point as (
    select [source, protein_group, whitelist_name] as name, amount, value from of_group
    union all
    select [source, null, null], amount, ordered_sum(value) from of_group where has_whitelist group by source, experiment, amount
)
select
    name[1] as source,
    -- The protein group; NULL for the sum of the whitelist's groups.
    name[2] as protein_group,
    name[3] as whitelist_name,
    -- The experiments with an amount.
    n_points,
    -- The change in dNSAF for each unit of amount.
    slope,
    -- The line's dNSAF at the amount 0.
    intercept,
    -- The share of the variance that the line explains.
    r_squared
from linearity('point')
