-- Each estimate of each sample's composition, rescaled over the ten compartments so that they can be compared.
create view comparable_share as
with estimate as (
    select source, sample, marker_set, compartment, 'npas_org' as method, npas_org as value from sample_composition
    union all select source, sample, marker_set, compartment, 'detection', detection_share from sample_composition
    union all select source, sample, marker_set, compartment, 'spectral', spectral_share from sample_composition
    union all select source, sample, marker_set, compartment, 'intensity', intensity_share from sample_composition
    union all select source, sample, marker_set, compartment, 'srm', srm_share from srm_composition
),
usual as (
    from estimate where value is not null and is_usual_compartment(compartment)
),
total as (
    select source, sample, marker_set, method, ordered_sum(value) as all_values from usual group by all
)
select
    source, sample, condition, marker_set, method, compartment,
    -- The compartment's share of the ten, or of those that have SRM markers.
    value / all_values as share
from usual join total using (source, sample, marker_set, method) left join sample_condition using (source, sample)
where all_values > 0
