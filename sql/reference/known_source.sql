-- How many of each source's known pairs could be resolved to proteins, and how many of those were measured.
create view known_source as
with measured as (
    select distinct protein_id from sec_protein where n_fractions > 0
)
select
    source,
    kind,
    -- Its distinct pairs.
    count(protein_a) as n_pairs,
    -- Those in which both identifiers lead to a locus, or to a protein that another kind of source names.
    count(*) filter (is_resolved) as n_resolved,
    -- Those in which each protein is detected in some run.
    count(*) filter (protein_a in (from measured) and protein_b in (from measured)) as n_measured
from source left join known_pair using (source)
where kind in ('complexes', 'interactions')
group by source, kind
