-- Each peptide of a 15N run, in one charge and one slice.
create view n15_peptide as
with measured as (
    select run, n15_ion.* from n15_ion join n15_rule using (file_id)
),
judged as (
    select run, ion_id, protein_id, clamped_ratio, is_flagged, is_shared, is_used from n15_judged_ion
)
select
    run, protein_id, sequence, modified_sequence, charge, ratio,
    -- clamped_ratio over the run's normalisation_factor.
    clamped_ratio / normalisation_factor as normalised_ratio,
    forms, cs_light, cs_heavy, is_flagged, is_shared, is_used, is_modified, censored, raw_ratio, clamped_ratio,
    light, heavy, partly_labelled, enrichment, identified_as, slice, rt_min, n_scans, mass_error_ppm,
    formula, light_mz, heavy_mz, ion_id
from measured join judged using (run, ion_id) join n15_normalisation using (run)
