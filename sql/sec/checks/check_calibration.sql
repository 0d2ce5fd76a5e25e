with placed as (
    select
        run,
        count(*) filter (status != 'filtered') as n_passing,
        count(*) filter (status = 'unknown') as n_without_mass,
        median(expected_fraction) as typical_fraction
    from sec_protein group by run
),
note as (
    select run, if(r_squared < 0.9 or n_standards < 3, 'warning', 'info') as level, format(
        'The calibration was fitted to {} standards: slope {:.4f}, intercept {:.3f}, R squared {:.4f}.{}',
        n_standards, slope, intercept, r_squared,
        case when n_standards < 3 then ' Any two lie on a line.' when r_squared < 0.9 then ' Check the standards.' else '' end
    ) as message
    from sec_run where n_standards is not null

    union all
    select run, 'info', 'With no calibration, no protein has a shift, and all that pass the quality filter are correlated.'
    from sec_run where slope is null

    union all
    select run, if(n_without_mass > 0.1 * n_passing, 'warning', 'info'), format(
        'Proteins that pass the quality filter but have no mass, and so no shift and no pairs: {:,} of {:,}. '
        || 'A `proteins` source or a column of masses can give them one.', n_without_mass, n_passing
    )
    from sec_run join placed using (run) where slope is not null and n_without_mass > 0

    -- Fractions may well stop before the monomers, but not by more than the length of the run.
    union all
    select run, 'warning', format(
        'By the calibration a typical monomer elutes in fraction {:.0f}, but the fractions run from {} to {}. '
        || 'It must be fraction = slope x ln(mass in Da) + intercept, with the numbers in the headers.',
        typical_fraction, first_fraction, last_fraction
    )
    from sec_run join placed using (run)
    where typical_fraction not between if(slope > 0, 2 * first_fraction - last_fraction, first_fraction)
        and if(slope > 0, last_fraction, 2 * last_fraction - first_fraction)
)
select file_id, level, message from note join sec_run using (run)
