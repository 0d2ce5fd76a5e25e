-- The export of a search for one organelle knows no contaminants, and would make any sample look pure.
with sized as (
    select marker_set as source, compartment, count(*) / any_value(n_markers) as share
    from marker join marker_set using (marker_set)
    where n_markers >= 20 and not is_lent
    group by all
)
select
    min(file_id) as file_id,
    'warning' as level,
    format('{:.0f}% of these markers are {}, so compositions by this set overstate it and miss contaminants. '
        || 'Use the locations of the whole proteome.', 100 * share, compartment) as message
from sized join source_file using (source)
where share > 0.8
group by source, compartment, share
