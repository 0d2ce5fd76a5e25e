insert into sample_composition by name
with detected as (
    select
        sample_id,
        marker_set,
        coalesce(compartment, 'unassigned') as compartment,
        count(*) as n_proteins,
        ordered_sum(spectral_count) as spectral_count
    from sample_protein cross join marker_set left join marker using (marker_set, protein_id)
    group by sample_id, marker_set, marker.compartment
    union all by name
    from intensity_compartment
),
of_tissue as (
    select source, tissue_name(value) as tissue from source_setting where name = 'tissue' and value is not null
),
reference as (
    select source, marker_set, compartment, npas, npas_min, npas_max
    from (from source anti join of_tissue using (source)) cross join compartment_abundance
    union all
    select source, marker_set, compartment, npas, npas_min, npas_max from of_tissue join tissue_compartment_abundance using (tissue)
),
shares as (
    select
        source, sample, sample_id, marker_set, compartment,
        coalesce(detected.n_proteins, 0) as n_proteins,
        npas / nullif(sum(npas) over profile, 0) as p,
        coalesce(detected.n_proteins, 0) / sum(detected.n_proteins) over profile as q,
        npas_min / nullif(npas, 0) as lower_factor,
        npas_max / nullif(npas, 0) as upper_factor,
        coalesce(spectral_count, 0) / sum(spectral_count) over profile as spectral_share,
        coalesce(intensity, 0) / sum(intensity) over profile as intensity_share
    from sample join reference using (source) left join detected using (sample_id, marker_set, compartment)
    window profile as (
        partition by sample_id, marker_set order by compartment rows between unbounded preceding and unbounded following
    )
),
scaled as (
    select *, scaling_factor(p, q) as e from shares
),
weighed as (
    select
        *,
        organelle_weight(p, q, e) as weight,
        list(organelle_weight(p, q, e)) over (partition by sample_id, marker_set) as weights
    from scaled
),
best as (
    select
        *,
        coalesce(intensity_share, spectral_share, detection_share) as best_share,
        case
            when intensity_share is not null then 'intensity'
            when spectral_share is not null then 'spectral'
            when detection_share is not null then 'detection'
        end as best_method,
        if(compartment = 'unassigned', null, best_share) as assigned_share
    from weighed left join detection_estimate using (sample_id, marker_set, compartment)
)
select
    source, sample, sample_id, marker_set, compartment, n_proteins, spectral_share, intensity_share, best_share, best_method,
    assigned_share / nullif(list_sum(list_sort(list(assigned_share) over (partition by sample_id, marker_set))), 0) as purity,
    detection_share, detection_share_min, detection_share_max,
    e as scaling_factor,
    rescaled_share(weight, 1, weights) as npas_org,
    rescaled_share(weight, lower_factor, weights) as npas_org_min,
    rescaled_share(weight, upper_factor, weights) as npas_org_max,
    q as protein_share,
    p as reference_npas,
    rescaled_share(weight, 1, weights) / nullif(p, 0) as fold_change
from best
order by sample_id, marker_set, compartment
