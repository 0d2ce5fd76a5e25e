-- The runs of each contrast with two or more a side, dealt into two sides that mix the conditions as evenly as their
-- numbers allow. The first runs of each condition, by name, change places, so paired replicates stay on opposite sides.
create view network_relabelled_run as
with runs as (
    select
        contrast, run, condition,
        condition = test as is_test,
        row_number() over (partition by contrast, condition order by run) as place,
        count(*) filter (condition = test) over (partition by contrast) as n_test,
        count(*) filter (condition = control) over (partition by contrast) as n_control
    from sec_contrast join sec_run on condition in (test, control)
)
select
    contrast,
    run,
    -- The run's true condition.
    condition,
    -- test or control: the side that it is counted on. Each side keeps its number of runs.
    case when is_test != (place <= n_test * n_control // (n_test + n_control)) then 'test' else 'control' end as side
from runs
where least(n_test, n_control) >= 2
