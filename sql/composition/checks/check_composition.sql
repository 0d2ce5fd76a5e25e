with profile as (
    select file_id, sample.sample, marker_set, sum(npas_org) as total, max(reference_npas) as largest_reference
    from sample_composition join sample using (sample_id)
    group by all
)
select file_id, 'error' as level, format('the shares of "{}" by {} sum to {}.', sample, marker_set, total) as message
from profile where not abs(total - 1) < 1e-9

union all
select distinct null, 'warning', if(largest_reference is null,
    'There is no NPAS, so compositions have no npas_org. Add a `paxdb` source.',
    format('All abundance lies in one compartment of "{}", so mixed samples have no npas_org by it.', marker_set))
from profile where total is null

union all
select distinct null, 'warning', 'There is no marker set, so samples have no composition. Add a `markers` source.'
from sample where not exists (select 1 from marker_set)
