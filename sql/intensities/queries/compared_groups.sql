-- One source's protein groups, each with its intensity or its spectra in every sample, and its compartment.
with own_sample as (
    select sample_id, file_id, position, kind from sample where source = $source and $is_counted
),
counted as (
    select sample_id, identifier as protein_group, identifier, spectral_count
    from input_count join own_sample using (file_id, position)
    union all
    select sample_id, protein_id, identifier, spectral_count from sample_protein join own_sample using (sample_id) where kind = 'peptides'
    union all
    select sample_id, protein_group, identifier, distributed_psms
    from group_distributed_psms join own_sample on search_id = file_id and experiment_id = position
    join search_group using (search_id, group_id) join search_member using (search_id, group_id)
    where is_target and member_number = 1
),
summed as (
    select protein_group, sample_id, ordered_sum(spectral_count) as spectral_count from counted group by protein_group, sample_id
),
every_group as (
    select group_number, protein_group, protein_id, n_peptides, intensities as amounts from intensity_group where source = $source
    union all
    select
        row_number() over (order by protein_group), protein_group, protein_id, null,
        list(coalesce(spectral_count, 0) order by sample_id)
    from (select protein_group, min(protein_id) as protein_id from counted join identifier using (identifier) group by protein_group)
    cross join own_sample left join summed using (protein_group, sample_id)
    group by protein_group, protein_id
)
select every_group.*, compartment
from every_group left join (from marker where marker_set = $marker_set) using (protein_id)
order by group_number
