-- How many times each compartment is enriched in one sample or condition over another, by each method that both have.
create macro enrichment(test_name, control_name) as table
with side as (
    select unnest([true, false]) as is_test, unnest([test_name::varchar, control_name::varchar]) as wanted
),
-- A condition goes before a sample of the same name.
checked as (
    select
        is_test, wanted, wanted in (select condition from sample_condition) as is_condition
    from side
    where case
        when wanted in (select condition from sample_condition union select sample from sample union select sample from input_srm) then true
        else error(concat('there is no sample or condition "', wanted, '".'))
    end
),
summed as (
    select
        is_test, marker_set, method, compartment, count(*) as n, ordered_sum(share) / count(*) as mean,
        stddev_samp(share order by source, sample) / sqrt(count(*)) as se
    from comparable_share join checked on wanted = case when is_condition then condition else sample end
    group by is_test, marker_set, method, compartment
)
select
    marker_set, method, compartment, tested.mean as test_share, base.mean as control_share,
    tested.mean / nullif(base.mean, 0) as enrichment,
    sqrt(tested.se ** 2 + (tested.mean / nullif(base.mean, 0) * base.se) ** 2) / nullif(base.mean, 0) as enrichment_se,
    tested.n as n_test, base.n as n_control
from (from summed where is_test) as tested join (from summed where not is_test) as base using (marker_set, method, compartment)
order by marker_set, method, compartment
