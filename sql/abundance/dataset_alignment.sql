-- How each further data set is moved and scaled in log10 space, from the proteins it shares with the baseline.
create view dataset_alignment as
with further as (
    select dataset_id, source, dataset from dataset where in_npas and not is_baseline
),
shared as (
    select dataset_id, log10(abundance) as own, log10_abundance as baseline
    from dataset_abundance join further using (dataset_id) join npas_baseline using (protein_id)
)
select
    dataset_id,
    source,
    dataset,
    -- Proteins that both the data set and the baseline hold.
    count(own) as n_shared,
    -- The data set's median log10 abundance over the shared proteins.
    median(own) as log10_median,
    -- The data set's sample standard deviation of log10 abundance over the shared proteins.
    list_stddev_samp(list_sort(list(own))) as log10_sd,
    -- The baseline's median over the shared proteins.
    median(baseline) as baseline_log10_median,
    -- The baseline's sample standard deviation over the shared proteins.
    list_stddev_samp(list_sort(list(baseline))) as baseline_log10_sd,
    -- What its log10 abundances are stretched by.
    baseline_log10_sd / nullif(log10_sd, 0) as stretch,
    -- The correlation of its log10 abundances with the baseline's. Alignment leaves it as it is.
    corr(own, baseline order by own, baseline) as r
from further left join shared using (dataset_id)
group by dataset_id, source, dataset
