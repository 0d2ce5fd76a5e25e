-- Each protein's ratio in a 15N run, from its peptides or as a table of proteins gives it.
-- snapshot: no
create view n15_protein_ratio as
with of_ions as (
    select
        run, protein_id, list_sort(list(log10(clamped_ratio))) as logs, count(*) as n, (count(*) + 1) // 2 as half,
        quantile_disc(measured_log2, 0.5) as lower_log2, -quantile_disc(-measured_log2, 0.5) as upper_log2,
        -- Noise lies at the absent form's mass of some peptides, but has no envelope.
        case
            when bool_or(forms = 'light only') and not bool_or(shows_heavy or forms = 'heavy only') then 'light only'
            when bool_or(forms = 'heavy only') and not bool_or(shows_light or forms = 'light only') then 'heavy only'
            else 'both'
        end as forms,
        nullif(ordered_sum(light + heavy), 0) as abundance, bool_or(is_flagged) as is_flagged, bool_or(is_shared) as is_shared
    from n15_judged_ion where is_used group by run, protein_id
),
-- The quartiles are Tukey's hinges: the medians of the halves, which share the middle value.
summed_up as (
    select
        * exclude (logs, n, half), n as n_peptides, 10 ** list_median(logs) as median_ratio,
        case when n > 1 then 10 ** list_median(logs[:half]) end as q1,
        case when n > 1 then 10 ** list_median(logs[n - half + 1:]) end as q3
    from of_ions
),
as_given as (
    select
        run, protein_id, n_peptides, abundance, false as is_flagged, false as is_shared,
        case when isinf(ratio) then 'light only' when ratio = 0 then 'heavy only' else 'both' end as forms,
        least(greatest(ratio, 1 / ratio_limit), ratio_limit) as median_ratio,
        case when q1 is not null then least(greatest(q1, 1 / ratio_limit), ratio_limit) end as q1,
        case when q3 is not null then least(greatest(q3, 1 / ratio_limit), ratio_limit) end as q3,
        case
            when ratio >= ratio_limit then 'inf'::double when ratio <= 1 / ratio_limit then '-inf'::double else log2(ratio)
        end as lower_log2,
        lower_log2 as upper_log2
    from n15_given_protein where repeat = 1
)
select
    run, protein_id, median_ratio, q1, q3, n_peptides, forms, abundance, is_flagged, is_shared,
    -- The log2 ratio of the middle peptide, or of the lower of the middle two. It is infinite at a bound.
    lower_log2,
    -- The same for the upper.
    upper_log2
from (from summed_up union all by name from as_given)
