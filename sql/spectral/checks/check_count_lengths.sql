with of_file as (
    select
        file_id, count(length_aa) as n_measured, count(length_aa) > count(nsaf) as lost_a_sample,
        sum(psms) filter (length_aa is null) / sum(psms) as lost_share,
        examples(case when length_aa is null then identifier end) as some_names
    from count_nsaf join sample using (sample_id)
    group by file_id
    having n_measured < count(*)
)
select
    file_id,
    if(n_measured > 0 and lost_share > 0.01, 'warning', 'info') as level,
    if(n_measured = 0, 'No protein has a length, so there is no NSAF.', format(
        'Proteins with no length hold {:.1f}% of the spectra ({}). {}', 100 * lost_share, some_names,
        if(lost_a_sample, 'Samples in which they hold over 10% have no NSAF.', 'NSAF is a share of the others alone.')
    )) || ' A column of lengths or a `proteins` source gives them.' as message
from of_file
