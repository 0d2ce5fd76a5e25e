with map_row as (
    -- The key is that of spatial_profile.
    select
        *,
        upper(case when count(*) over of_protein = count(distinct file_id) over of_protein then protein_id else identifier end)
            as row_key
    from input_map_row join spatial_file using (file_id) join identifier using (identifier)
    window of_protein as (partition by dataset, protein_id)
),
joined_row as (
    select
        file_id, line, identifier, joined_on,
        row_number() over (partition by file_id, row_key order by line) as repeat,
        count(distinct file_id) over of_key < n_files as is_lacking,
        upper(identifier) != arg_min(upper(identifier), file_id) over of_key as is_renamed,
        marker_set is null and count(distinct marker_class) over of_key > 1 as is_disputed
    from map_row join (select dataset, n_files from spatial_dataset) using (dataset)
    where joined_on is not null
    window of_key as (partition by dataset, row_key)
),
scale as (
    select file_id, quantile_cont(list_sum(profile), [0.05, 0.95]) as sums
    from map_row where row_normalisation = 'none'
    group by file_id having min(list_min(profile)) >= 0
)
select file_id, min(line) as line, 0 as rows_dropped, 'error' as level,
    format('files cannot be joined on identifiers that stand in several rows: {}.', examples(identifier)) as message
from joined_row where repeat > 1 group by file_id

union all
select file_id, min(line), count(*), 'info', format('{:,} of the rows left out: not in every file that is joined.', count(*))
from joined_row where is_lacking and joined_on = 'shared' group by file_id

union all
select file_id, min(line), 0, 'info',
    format('{:,} of the rows joined to another isoform or group of the same protein: {}.', count(*), examples(identifier))
from joined_row where is_renamed group by file_id

union all
select file_id, min(line), 0, 'warning',
    format('The joined files give these markers different classes, and the first was used: {}.', examples(identifier))
from joined_row where is_disputed group by file_id

union all
select file_id, min(line), 0, 'error',
    format('`row_normalisation = "{}"` cannot go with negative values, such as those of log ratios.', row_normalisation)
from map_row where row_normalisation in ('sum', 'max') and list_min(profile) < 0 group by file_id, row_normalisation

union all
select file_id, min(line), 0, 'warning', format(
    'Rows of nothing but zeros are taken for profiles, in QSep and the localisation too: {}. '
    || 'With `row_normalisation = "sum"` they have no values.', examples(identifier)
)
from map_row where row_normalisation = 'none' and list_min(profile) = 0 and list_max(profile) = 0 group by file_id

union all
select file_id, null, 0, 'warning',
    'The sums of the rows differ over a hundredfold, so distances measure abundance more than location. '
    || 'Set `row_normalisation = "sum"`.'
from scale where sums[2] > 100 * sums[1]
