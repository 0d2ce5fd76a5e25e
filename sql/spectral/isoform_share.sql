-- Each isoform's share of its subunit by uNSAF, over the experiments of a search that have the subunit.
create view isoform_share as
with of_isoform as materialized (
    select source, experiment, complex_source, complex, subunit, isoform, ordered_sum(unsaf) as unsaf
    from subunit_abundance group by source, experiment, complex_source, complex, subunit, isoform
),
of_subunit as (
    select source, experiment, complex_source, complex, subunit, ordered_sum(unsaf) as total
    from of_isoform group by source, experiment, complex_source, complex, subunit
),
shares as (
    select *, coalesce(unsaf, 0) / total as share
    from of_subunit
    join (select distinct source, complex_source, complex, subunit, isoform from of_isoform)
        using (source, complex_source, complex, subunit)
    left join of_isoform using (source, experiment, complex_source, complex, subunit, isoform)
)
select
    source,
    complex_source,
    complex,
    subunit,
    isoform,
    -- The experiments that have the subunit.
    count(*) as n_experiments,
    -- The mean of the isoform's share, which is 0 where it has no unique PSM.
    ordered_sum(share) / count(*) as mean_share,
    -- The standard deviation of that share.
    stddev_samp(share order by experiment) as share_sd
from shares
group by source, complex_source, complex, subunit, isoform
