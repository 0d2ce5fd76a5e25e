-- For each compartment, the markers that are near its typical abundance and seen in most tissues: a panel for SRM.
create view srm_candidate as
with seen as (
    select protein_id, count(*) as n_tissues, stddev_samp(log10(npas) order by tissue) as tissue_log10_sd from tissue_npas group by protein_id
),
compared as (
    select
        marker_set, compartment, protein_id, npas, n_tissues, tissue_log10_sd,
        log10(npas) - median(log10(npas)) over (partition by marker_set, compartment) as log10_over_typical
    from marker join npas using (protein_id) left join seen using (protein_id)
),
-- Within twofold of the typical abundance, more tissues count; beyond it, nearness.
ranked as (
    select *, row_number() over (
        partition by marker_set, compartment
        order by greatest(abs(log10_over_typical), log10(2)), n_tissues desc, abs(log10_over_typical), protein_id
    ) as place
    from compared
    where 2 * coalesce(n_tissues, 0) > (select count(distinct tissue) from tissue_dataset) or not exists (from tissue_dataset)
)
select
    marker_set, compartment,
    -- Its place among the compartment's candidates, from 1.
    place,
    protein_id, npas,
    -- Its NPAS over the median of the compartment's markers.
    10 ** log10_over_typical as fold_over_typical,
    -- The tissues in which PaxDb has it.
    n_tissues,
    -- The standard deviation of its log10 NPAS over those tissues.
    tissue_log10_sd
from ranked where place <= (select value::integer from setting where name = 'n_srm_candidates')
