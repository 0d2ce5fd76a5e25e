-- Each protein's abundance in each run, as a category from 1 for the most abundant hundredth to 100.
create view sec_abundance as
with detected as (
    select run, protein_id, total_intensity, mass_da from sec_protein anti join sec_scaled_run using (run)
    where total_intensity > 0
),
total as (
    select run, ordered_sum(total_intensity) as run_total from detected group by run
),
ranked as (
    select
        run, protein_id, mass_da,
        total_intensity / run_total as intensity_share,
        rank() over (partition by run order by total_intensity / mass_da desc) as abundance_rank,
        count(*) over (partition by run) as n_ranked
    from detected join total using (run)
    where mass_da is not null
)
select
    run,
    protein_id,
    -- Its summed intensity over the run's.
    intensity_share,
    -- That share over its mass in daltons.
    intensity_share / mass_da as abundance,
    -- Its rank by abundance among the detected proteins with a mass, from 1 for the largest. Ties share one.
    abundance_rank,
    -- 100 x rank / proteins ranked, rounded up.
    ceil(100 * abundance_rank / n_ranked)::integer as category
from ranked
