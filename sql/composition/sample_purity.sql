-- Each sample's main compartment and its largest contaminant, by the best method that it has.
create view sample_purity as
with ranked as (
    select *, row_number() over (partition by sample_id, marker_set order by purity desc, compartment) as place
    from sample_composition where purity > 0 and n_proteins > 0
)
select
    own.source, own.sample, marker_set, own.compartment,
    -- Its share of what is assigned to any compartment.
    own.purity,
    -- Its share of the whole sample.
    own.best_share,
    -- intensity, spectral or detection.
    own.best_method,
    -- The next largest compartment.
    other.compartment as contaminant,
    -- That one's share of what is assigned.
    other.purity as contaminant_share,
    sample_id
from (from ranked where place = 1) as own left join (from ranked where place = 2) as other using (sample_id, marker_set)
