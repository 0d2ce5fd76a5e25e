-- What each SRM replicate is made of, by each marker set: the mean signal of each compartment's peptides.
create view srm_composition as
-- A peptide that two markers of a compartment share is one measurement.
with measured as (
    select source, sample, marker_set, compartment, max(signal) as signal
    from srm_peptide join marker using (protein_id)
    where signal is not null
    group by source, sample, marker_set, compartment, peptide
),
of_compartment as (
    select source, sample, marker_set, compartment, count(*) as n_peptides, ordered_sum(signal) / count(*) as signal
    from measured
    group by source, sample, marker_set, compartment
),
total as (
    select source, sample, marker_set, ordered_sum(signal) as all_signal from of_compartment group by all
)
select
    source, sample, marker_set, compartment,
    -- The compartment's peptides that have a signal.
    n_peptides,
    -- The mean of their signals.
    signal,
    -- That mean as a share of those of all compartments that have SRM markers.
    signal / nullif(all_signal, 0) as srm_share
from of_compartment join total using (source, sample, marker_set)
