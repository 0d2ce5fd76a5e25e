-- The conditions and settings of each 15N run.
-- snapshot: no
create view n15_rule as
with given as (
    select source, map(list(name), list(value)) as own
    from source_setting semi join (from source where kind = 'n15') using (source) group by source
),
first_file as (
    select source, min(file_id) as file_id from source_file where kind = 'n15' group by source
)
select
    source as run,
    -- Its first file.
    file_id,
    own['light'] as light_condition,
    own['heavy'] as heavy_condition,
    -- The setting of this name.
    own['min_cosine']::double as min_cosine,
    -- The setting of this name.
    own['ratio_limit']::double as ratio_limit,
    -- The setting ratio_normalisation.
    own['ratio_normalisation'] as normalisation,
    -- The setting of this name.
    own['n_abundant']::bigint as n_abundant
from given join first_file using (source)
