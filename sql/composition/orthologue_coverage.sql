insert into orthologue_coverage by name
with of_other_plant as (
    select source from sample_protein semi join orthologue using (protein_id)
    union
    select source from intensity_protein semi join orthologue using (protein_id)
),
of_intensities as (
    select source, protein_id, unnest(intensities) as signal, generate_subscripts(intensities, 1) as sample_number
    from intensity_group semi join of_other_plant using (source)
),
measured as (
    select source, sample, protein_id, coalesce(spectral_count, 1) as signal from sample_protein semi join of_other_plant using (source)
    union all
    select source, sample, protein_id, signal from of_intensities join sample_quality using (source, sample_number) where signal > 0
),
marked as (
    select *, protein_id in (select protein_id from orthologue) as has_counterpart from measured
)
select
    source, sample, count(distinct protein_id) as n_proteins, count(distinct protein_id) filter (has_counterpart) as n_with_counterpart,
    ordered_sum(if(has_counterpart, signal, 0)) / ordered_sum(signal) as signal_share
from marked group by source, sample
order by source, sample
