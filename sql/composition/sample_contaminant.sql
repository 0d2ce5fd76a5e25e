-- The proteins that contribute most to each compartment of a sample but its main one.
create view sample_contaminant as
with minor as (
    select sample_id, marker_set, compartment
    from sample_composition where compartment != 'unassigned'
    qualify row_number() over (
        partition by sample_id, marker_set order by coalesce(best_share, protein_share) desc, compartment
    ) > 1
),
total as (
    select sample_id, ordered_sum(spectral_count) as all_spectra from sample_protein group by sample_id
),
weighed as (
    select
        source, sample, marker_set, compartment, protein_id, spectral_count / all_spectra as spectral_share,
        least_share + npas_factor * coalesce(npas, 0) as detection_share
    from sample_protein
    join marker using (protein_id)
    join minor using (sample_id, marker_set, compartment)
    join total using (sample_id)
    left join detection_estimate using (sample_id, marker_set, compartment)
    left join npas using (protein_id)
),
ranked as (
    select *, row_number() over (
        partition by source, sample, marker_set, compartment order by spectral_share desc, detection_share desc, protein_id
    ) as place
    from weighed
    union all by name
    select source, sample, marker_set, compartment, protein_id, intensity_share, place
    from intensity_leader join minor using (sample_id, marker_set, compartment) join sample using (sample_id)
)
select
    source, sample, marker_set, compartment,
    -- Its place in the compartment, from 1: by intensity or spectra where the sample has them.
    place,
    protein_id,
    -- The protein's share of the sample's spectra.
    spectral_share,
    -- The protein's share of the sample by the model of detection.
    detection_share,
    -- The protein's share of the sample's intensity.
    intensity_share
from ranked
where place <= (select value::integer from setting where name = 'n_contaminants')
