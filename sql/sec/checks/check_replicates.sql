with replicates as (
    select
        condition, min(file_id) as file_id, count(slope) as n_calibrated, count(*) as n_runs,
        max(first_fraction) - min(first_fraction) as start_range, min(n_fractions) as n_fractions
    from sec_run group by condition
),
note as (
    select condition, format(
        'Of the runs of "{}", only some have a calibration, so they correlate different proteins.', condition
    ) as message
    from replicates where n_calibrated not in (0, n_runs)

    union all
    select condition, format(
        'The runs of "{}" start at fractions up to {} apart. If they are numbered differently, the apexes of its '
        || 'modules and median_apex_distance mean nothing.', condition, start_range
    )
    from replicates where start_range > n_fractions / 4

    union all
    select network, format(
        'The network "{}" is empty: {:,} proteins are correlated in all of its runs, and no pair has high confidence '
        || 'in all.', network, n_candidates
    )
    from network where n_edges = 0

    union all
    select test, format(
        'The contrast "{}" sets {} against {} runs. An edge must be in every run, so the condition with more has '
        || 'fewer edges for that reason alone.', contrast, of_test.n_runs, of_control.n_runs
    )
    from contrast
    join network as of_test on of_test.network = test
    join network as of_control on of_control.network = control
    where of_test.n_runs != of_control.n_runs
)
select file_id, 'warning' as level, message from note join replicates using (condition)
