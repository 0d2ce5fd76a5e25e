insert into sec_protein by name
with fractions as (
    select file_id, list(fraction order by fraction) as fractions from input_fraction group by file_id
),
profile as (
    select
        run, protein_id, fractions, profile.intensities,
        list_max(profile.intensities) as highest,
        coalesce(as_read.mass_da, protein.mass_da) as mass_da,
        array_to_string(list_transform(profile.intensities, lambda value: if(value > 0, 'x', '-')), '') as presence
    from sec_profile as profile
    join input_elution as as_read using (file_id, line)
    join fractions using (file_id)
    join protein using (protein_id)
),
measured as (
    select
        run, protein_id, mass_da, complex_shift, degraded_shift, slope, intercept,
        len(replace(presence, '-', '')) as n_fractions,
        list_sum(intensities) as total_intensity,
        contains(presence, repeat('x', min_adjacent_fractions))
            and len(list_filter(intensities, lambda value: value / highest > peak_threshold)) >= min_peak_fractions
            as passes,
        if(highest > 0, fractions[list_position(intensities, highest)], null) as apex_fraction,
        round(slope * ln(mass_da) + intercept)::integer as expected_fraction
    from profile join sec_rule using (run) join sec_run using (run)
)
select
    run, protein_id, apex_fraction, expected_fraction, mass_da, n_fractions, total_intensity,
    (apex_fraction - expected_fraction) * if(slope > 0, -1, 1) as shift,
    case
        when not passes then 'filtered'
        when shift is null then 'unknown'
        when shift <= complex_shift then 'complex'
        when shift >= degraded_shift then 'degraded'
        else 'monomer'
    end as status,
    apparent_mass(apex_fraction, slope, intercept) as apparent_mass_da,
    apparent_mass_da / mass_da as mass_ratio,
    passes and (slope is null or status = 'complex') as is_correlated
from measured
order by run, protein_id
