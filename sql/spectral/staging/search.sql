-- The psms sources, with the rules that each is counted by.
-- snapshot: no
create view search as
with given as (
    select
        source,
        any_value(value) filter (name = 'rules') as rules,
        any_value(value) filter (name = 'min_unique_peptides') as min_unique_peptides,
        any_value(value) filter (name = 'whitelist') as whitelist
    from source_setting group by source
)
select
    min(file_id) as search_id,
    source,
    -- default or mspc.
    rules,
    -- The setting of this name.
    min_unique_peptides::integer as min_unique_peptides,
    -- Whether a whitelist picks the groups that are reported.
    whitelist is not null as has_whitelist
from source_file join given using (source)
where kind = 'psms'
group by all
