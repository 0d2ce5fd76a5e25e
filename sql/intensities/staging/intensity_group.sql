insert into intensity_group by name
with file as (
    select source, file_id, count(*) as n_samples from sample where kind = 'intensities' group by all
),
-- Rows that share an identifier within a file are matched across files in their order.
numbered as (
    select
        source, file_id, identifier, row_index, n_peptides, length_aa,
        row_number() over (partition by file_id, identifier order by row_index) as repeat
    from input_intensity join file using (file_id)
),
of_source as (
    select
        source, identifier, repeat, max(n_peptides) as n_peptides, min(length_aa) as length_aa,
        row_number() over (partition by source order by min((file_id, row_index))) as group_number
    from numbered group by source, identifier, repeat
),
side_by_side as (
    select source, group_number, flatten(list(coalesce(intensities, list_resize([]::double[], n_samples, 0)) order by file_id)) as intensities
    from of_source join file using (source)
    left join numbered using (source, file_id, identifier, repeat)
    left join (select file_id, row_index, intensities from input_intensity) using (file_id, row_index)
    group by source, group_number
)
select source, group_number, identifier as protein_group, protein_id, n_peptides, length_aa, intensities
from of_source join identifier using (identifier) join side_by_side using (source, group_number)
order by source, group_number
