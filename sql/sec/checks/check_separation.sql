with run as (
    select *, (select value from source_setting where source = run and name = 'heavy_end') as given_end
    from sec_separation join sec_run using (run)
)
select file_id, 'error' as level, format(
    '`heavy_end` is "{}", but the standards put the heaviest in the {} fractions.', given_end, heavy_end
) as message
from run where given_end != heavy_end

union all
select file_id, 'error', format(
    '`void_fraction` is {}, which is not in the heavy half of the run. Its fractions go from {} to {}, and the {} are '
    || 'heavy. If that is wrong, set `heavy_end`. For a run with no void volume, write `void_fraction = false`.',
    void_fraction, first_fraction, last_fraction, heavy_end
)
from run
where (2 * void_fraction - first_fraction - last_fraction) * if(heavy_end = 'first', 1, -1) > 0

union all
select file_id, 'warning', format(
    '`void_fraction` is {}, but the run''s fractions go from {} to {}, so no peak is marked as in the void volume. If the '
    || 'void volume was not collected, write `void_fraction = false`.', void_fraction, first_fraction, last_fraction
)
from run where if(heavy_end = 'first', void_fraction < first_fraction, void_fraction > last_fraction)

union all
select null, 'warning', format(
    'In {}, heavy proteins peak in the last fractions. These were taken for the heavy end, as in a gel that is numbered '
    || 'from the bottom. To confirm it, set `heavy_end = "last"` on each such run.',
    string_agg(format('"{}"', run), ', ' order by file_id)
)
from run where heavy_end = 'last' and heavy_end_basis = 'masses' having count(*) > 0

union all
select null, 'warning', format(
    'The void volume was guessed from where peaks pile up, and taken to end with these fractions: {}. Peaks in it are '
    || 'marked. Give each run its `void_fraction`, or `void_fraction = false` if it has none.{}',
    string_agg(format('{} in "{}"', void_fraction, run), ', ' order by file_id),
    if(bool_or(heavy_end_basis = 'assumed'), ' If the last fractions are the heavy ones, set `heavy_end = "last"`.', '')
)
from run where void_basis = 'found' and void_fraction is not null having count(*) > 0

union all
select file_id, 'info', format(
    'Proteins with no peak, as they are flat or have fewer than three values with another beside them: {:,} of {:,}.',
    n_without_peak, n_without_peak + n_with_peak
)
from run where n_without_peak > 0
