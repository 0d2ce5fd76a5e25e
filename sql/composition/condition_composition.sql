-- The estimates of each condition's composition side by side, over the ten compartments.
create view condition_composition as
with summed as (
    select
        condition, marker_set, compartment, method, count(*) as n, ordered_sum(share) / count(*) as mean,
        stddev_samp(share order by source, sample) / sqrt(count(*)) as se
    from comparable_share where condition is not null group by condition, marker_set, compartment, method
)
select
    condition, marker_set, compartment,
    -- The mean of npas_org over the condition's samples.
    min(mean) filter (method = 'npas_org') as npas_org_mean,
    -- The standard error of npas_org_mean.
    min(se) filter (method = 'npas_org') as npas_org_se,
    -- The mean of detection_share.
    min(mean) filter (method = 'detection') as detection_mean,
    -- The standard error of detection_mean.
    min(se) filter (method = 'detection') as detection_se,
    -- The mean share of the spectra.
    min(mean) filter (method = 'spectral') as spectral_mean,
    -- The standard error of spectral_mean.
    min(se) filter (method = 'spectral') as spectral_se,
    -- The mean share by SRM.
    min(mean) filter (method = 'srm') as srm_mean,
    -- The standard error of srm_mean.
    min(se) filter (method = 'srm') as srm_se,
    -- The samples behind npas_org_mean and detection_mean.
    coalesce(min(n) filter (method = 'npas_org'), 0) as n_samples,
    -- The samples behind spectral_mean.
    coalesce(min(n) filter (method = 'spectral'), 0) as n_spectral,
    -- The samples behind srm_mean.
    coalesce(min(n) filter (method = 'srm'), 0) as n_srm,
    -- The mean share of the intensity.
    min(mean) filter (method = 'intensity') as intensity_mean,
    -- The standard error of intensity_mean.
    min(se) filter (method = 'intensity') as intensity_se,
    -- The samples behind intensity_mean.
    coalesce(min(n) filter (method = 'intensity'), 0) as n_intensity
from summed group by condition, marker_set, compartment
