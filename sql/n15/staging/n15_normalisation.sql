-- What each 15N run's ratios are divided by.
-- snapshot: no
create view n15_normalisation as
with ranked as (
    select
        *,
        row_number() over (partition by run order by abundance desc, n_peptides desc, protein_id) as place,
        count(coalesce(abundance, n_peptides)) over (partition by run) > 0 as can_rank,
        bool_and(is_flagged) over (partition by run) as are_all_flagged
    from n15_protein_ratio
),
chosen as (
    select run, median_ratio, forms
    from ranked join n15_rule using (run)
    where case normalisation
        when 'housekeeping' then (run, protein_id) in (select (run, protein_id) from n15_housekeeping where protein_id is not null)
        when 'abundant' then (place <= n_abundant or not can_rank) and (are_all_flagged or not is_flagged)
        when 'all' then true
    end
),
of_run as (
    select run, 10 ** median(log10(median_ratio)) as factor, count(*) as n, count(*) filter (forms != 'both') as n_one_form
    from chosen group by run
)
select
    run,
    case when normalisation = 'none' then 1 else factor end as normalisation_factor,
    coalesce(n, 0) as n_normalising,
    -- Those of them that were seen in one form only.
    coalesce(n_one_form, 0) as n_one_form
from n15_rule left join of_run using (run)
