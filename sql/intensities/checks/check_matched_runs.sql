-- In matched runs the samples have the same proteins, however much their compositions differ.
with ranged as (
    select source, max(intensity_share) - min(intensity_share) as measured, max(protein_share) - min(protein_share) as listed
    from sample_composition where intensity_share is not null group by source, marker_set, compartment
),
filled as (
    select source, 1 - avg(missing_share) as filled_share from sample_quality group by source
)
select
    file_id,
    'warning' as level,
    format(
        'The samples differ in composition, yet each has {:.0f}% of the table''s proteins on average, as after matching between runs. '
        || 'So npas_org and detection_share, which go by the proteins found, mean little here. Use intensity_share or purity.', 100 * filled_share
    ) as message
from filled join intensity_source using (source)
where filled_share > 0.5 and source in (select source from ranged where measured > 0.1 and listed < measured / 2)
