with of_file as (
    select file_id, count(nsaf) as n_known, count(*) as n_rows, sum(psms) filter (nsaf is null) / sum(psms) as lost_share,
        examples(case when nsaf is null then identifier end) as some_names
    from count_nsaf join sample using (sample_id)
    group by file_id
    having n_known < n_rows
)
select
    file_id,
    if(n_known > 0 and lost_share > 0.01, 'warning', 'info') as level,
    if(n_known = 0, 'No protein has a length, so there is no NSAF.', format(
        'Proteins with no length have no NSAF, and are not in the sum that the others are divided by. They hold '
        || '{:.2g}% of the spectra ({}).', 100 * lost_share, some_names
    )) || ' A column of lengths or a `proteins` source gives them.' as message
from of_file
