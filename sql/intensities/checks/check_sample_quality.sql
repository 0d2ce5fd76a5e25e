with nearest as (
    select source, sample, max(r) as r, max(n_shared) as n_shared from sample_correlation group by source, sample
),
judged as (
    select *, median(r) over (partition by source) as usual_r, median(n_groups) over (partition by source, condition) as usual_groups
    from sample_quality left join nearest using (source, sample)
),
note as (
    select source, format(
        'The sample "{}" looks more like "{}" than like its own condition, "{}". Is it swapped or mislabelled? It was used as it is labelled.',
        sample, resembles, condition
    ) as message
    from judged where resembles is not null

    union all
    select source, format('These are like none of the other samples: {}. If they are no samples, or have failed, choose the others with `samples`.', examples(sample))
    from judged where n_groups >= 30 and r < 0.3 and usual_r > 0.7 group by source

    union all
    select source, format('These have less than half the proteins of their replicates: {}. If they have failed, choose the others with `samples`.', examples(sample))
    from judged where condition is not null and 2 * n_groups < usual_groups and usual_groups >= 30 group by source

    union all
    select source, format('These share fewer than 20 proteins with any other sample, so their normalisation is weak: {}. '
        || 'If the values are normalised already, set `normalisation = "none"`.', examples(sample))
    from judged join (select source, normalisation from intensity_source) using (source)
    where n_shared < 20 and normalisation != 'none' and condition is not null group by source
)
select file_id, 'warning' as level, message from note join intensity_source using (source)
