-- Each 14N/15N mixture: its labelling efficiency, its size and its normalisation.
create view n15_run as
with peptides as (
    select run, count(*) filter (forms != 'neither') as n_peptides, count(*) filter (is_flagged) as n_flagged
    from n15_judged_ion group by run
),
proteins as (
    select run, count(*) as n_proteins, count(*) filter (forms != 'both') as n_one_form from n15_protein_ratio group by run
)
select
    run, light_condition, heavy_condition, efficiency, measured_efficiency, efficiency_q1, efficiency_q3, n_efficiency_peptides,
    -- The peptides that have a ratio or one form, in each charge and slice.
    coalesce(n_peptides, 0) as n_peptides,
    -- Those with a poor cosine.
    coalesce(n_flagged, 0) as n_flagged,
    -- The proteins that have a ratio.
    coalesce(n_proteins, 0) as n_proteins,
    -- Those seen in one form only.
    coalesce(proteins.n_one_form, 0) as n_one_form,
    -- The setting ratio_normalisation.
    normalisation,
    normalisation_factor, n_normalising,
    -- The median of the peptides' mass errors, in ppm.
    mass_error_ppm
from n15_rule
join n15_normalisation using (run)
left join n15_labelling using (file_id)
left join peptides using (run)
left join proteins using (run)
