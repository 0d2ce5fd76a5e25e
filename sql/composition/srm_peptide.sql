-- Each peptide of each SRM replicate: its transitions summed, and set against its heavy standard.
create view srm_peptide as
with named as (
    select identifier, coalesce(listed.protein_id, own.protein_id) as protein_id
    from identifier as own join listed_identifier as listed using (identifier)
),
as_listed as (
    select
        source, sample, protein_id, peptide, count(*) filter (not is_heavy) as n_areas,
        ordered_sum(case when not is_heavy then area end) as area, ordered_sum(case when is_heavy then area end) as standard_area
    from input_srm join source_file using (file_id) join named using (identifier)
    group by source, sample, protein_id, peptide, identifier
),
-- Skyline repeats a peptide under each isoform that has it.
summed as (
    select source, sample, protein_id, peptide, max(n_areas) as n_areas, max(area) as area, max(standard_area) as standard_area
    from as_listed group by source, sample, protein_id, peptide
),
marked as (
    select *, count(standard_area) over (partition by source, protein_id, peptide) > 0 as has_standard from summed
)
select
    source, sample, protein_id,
    -- The peptide as the report writes it.
    peptide,
    -- The light areas that were summed.
    n_areas,
    -- The sum of the light areas.
    area,
    -- The sum of the heavy standard's areas.
    standard_area,
    -- Whether any replicate of the source has a standard for the peptide.
    has_standard,
    -- area, over standard_area if it has a standard. NULL where that is missing.
    case when has_standard then area / nullif(standard_area, 0) else area end as signal
from marked
