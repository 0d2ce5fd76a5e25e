-- A failed injection breaks the adjacent fractions of every profile that crosses it.
with beside as (
    select run, fraction, n_proteins, least(lag(n_proteins, 1, 0) over in_run, lead(n_proteins, 1, 0) over in_run) as n_beside
    from sec_fraction
    window in_run as (partition by run order by fraction)
)
select
    file_id,
    'warning' as level,
    format(
        'Fraction {} holds {:,} proteins, and those on both sides at least {:,}. Did its measurement fail?',
        fraction, n_proteins, n_beside
    ) as message
from beside join sec_run using (run)
where n_beside >= 50 and n_proteins < 0.1 * n_beside
