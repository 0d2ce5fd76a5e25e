insert into intensity_amount by name
with merged as (
    select
        source, protein_id, intensities,
        if(measure = 'molecules', 1, coalesce(protein.length_aa, nullif(own.length_aa, 0))) as divisor
    from intensity_group as own join intensity_source using (source) join source using (source) join protein using (protein_id)
    where in_npas
),
cell as (
    select source, protein_id, divisor, unnest(intensities) as intensity, generate_subscripts(intensities, 1) as sample_number
    from merged
)
select sample_id, protein_id, intensity / divisor as molar_amount
from cell join sample_quality using (source, sample_number)
where intensity > 0
order by all
