-- One row for each protein, with what every method says of it.
create view protein_summary as
with abundance as (
    select protein_id, npas, rank() over (order by npas desc) as npas_rank from npas
),
detected as (
    select protein_id, sum(n)::bigint as n_samples
    from (select protein_id, 1 as n from sample_protein union all select protein_id, len(sample_ids) from intensity_protein)
    group by protein_id
),
eluted as (
    select protein_id, count(*) as n_sec_runs, count(*) filter (status = 'complex') as n_in_complex from sec_protein group by protein_id
),
partnered as (
    select protein_id, first(partner order by n_runs desc, r desc, partner) as best_partner
    from protein_partner join (select condition as network, count(*) as n_runs from sec_run group by condition) using (network)
    group by protein_id
),
predicted as (
    select protein_id, count(*) as n_predicted from (select unnest([protein_a, protein_b]) as protein_id from predicted_interaction) group by protein_id
),
mapped as (
    select protein_id, count(distinct dataset) as n_maps from spatial_profile group by protein_id
),
labelled as (
    select protein_id, count(*) as n_n15_runs from n15_protein_ratio group by protein_id
),
changed as (
    select item as protein_id, contrast, log2_fold_change, q_value
    from n15_protein_test qualify row_number() over (partition by item order by q_value, contrast) = 1
),
changed_amount as (
    select protein_id, contrast as amount_contrast, log2_fold_change as amount_log2_fold_change, q_value as amount_q_value
    from protein_contrast where q_value is not null
    qualify row_number() over (partition by protein_id order by q_value, p_value, contrast, source, group_number) = 1
)
select
    protein_id, symbol, description, npas,
    -- Its place by NPAS, from 1 for the most abundant.
    npas_rank,
    -- The compartments with the most votes in location_consensus, parted by bars.
    compartments,
    -- Whether its location evidence disagrees.
    has_conflict,
    -- The samples and experiments in which it was detected.
    coalesce(n_samples, 0) as n_samples,
    -- The SEC runs that have it.
    coalesce(n_sec_runs, 0) as n_sec_runs,
    -- The SEC runs in which it elutes as a complex.
    coalesce(n_in_complex, 0) as n_in_complex,
    -- The partner with the highest r, in the network with the most replicates.
    best_partner,
    -- Its predicted interactions.
    coalesce(n_predicted, 0) as n_predicted,
    -- The spatial maps that have it.
    coalesce(n_maps, 0) as n_maps,
    -- The 15N runs in which it has a ratio.
    coalesce(n_n15_runs, 0) as n_n15_runs,
    -- The 15N contrast in which its q-value is lowest.
    contrast,
    -- Its change there.
    log2_fold_change,
    -- Its q-value there.
    q_value,
    -- The contrast of intensities or spectral counts in which its q-value is lowest.
    amount_contrast,
    -- Its change there.
    amount_log2_fold_change,
    -- Its q-value there.
    amount_q_value
from protein
left join abundance using (protein_id)
left join location_consensus using (protein_id)
left join detected using (protein_id)
left join eluted using (protein_id)
left join partnered using (protein_id)
left join predicted using (protein_id)
left join mapped using (protein_id)
left join labelled using (protein_id)
left join changed using (protein_id)
left join changed_amount using (protein_id)
