-- How fully each subunit of a known complex is present, over the experiments of a search that have any of the complex.
create view complex_stoichiometry as
with expected as (
    select source as complex_source, complex, subunit, max(copies) as copies,
        max(copies) / sum(max(copies)) over (partition by source, complex) as expected_share
    from known_complex_member where subunit is not null
    group by source, complex, subunit
),
of_subunit as materialized (
    select source, experiment, complex_source, complex, subunit, ordered_sum(dnsaf) as dnsaf
    from subunit_abundance group by source, experiment, complex_source, complex, subunit
),
of_complex as (
    select source, experiment, complex_source, complex, ordered_sum(dnsaf) as total
    from of_subunit group by source, experiment, complex_source, complex
),
shares as (
    select *, coalesce(dnsaf, 0) / total as share
    from of_complex join expected using (complex_source, complex)
    left join of_subunit using (source, experiment, complex_source, complex, subunit)
)
select
    source,
    complex_source,
    complex,
    subunit,
    -- The experiments that have any subunit of the complex.
    count(*) as n_experiments,
    -- Those that have this one. In the others its share is 0.
    count(dnsaf) as n_detected,
    -- The mean of its share of the complex's dNSAF.
    ordered_sum(share) / count(*) as mean_share,
    -- Its copies over those of all subunits.
    expected_share,
    -- The mean share over the expected one: 1 is a full place.
    ordered_sum(share) / count(*) / expected_share as occupancy,
    -- The standard deviation of the occupancy between experiments.
    stddev_samp(share / expected_share order by experiment) as occupancy_sd
from shares
group by source, complex_source, complex, subunit, expected_share
