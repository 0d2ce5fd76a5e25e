insert into sample_protein by name
with named_peptide as (
    select * from input_peptide where identifier is not null
),
counted as (
    select file_id, position, line, identifier, spectral_count from input_count where spectral_count is not null
    union all by name
    select * exclude (peptide) from named_peptide
    union all by name
    -- Where the search engine names no proteins, the sequences that hold the peptides stand in.
    select * exclude (abundance) from peptide_rule_abundance anti join named_peptide using (file_id)
    where file_id not in (select search_id from search)
    union all by name
    select search_id as file_id, experiment_id as position, identifier, distributed_psms as spectral_count
    from group_distributed_psms join search_group using (search_id, group_id) join search_member using (search_id, group_id)
    where is_target and member_number = 1
),
detected as (
    select counted.*, protein_id from counted join identifier using (identifier)
    union all by name
    select input_count.*, protein_id from input_count join listed_identifier using (identifier)
    where spectral_count is null and protein_id is not null
)
select
    sample_id,
    source,
    sample,
    protein_id,
    ordered_sum(spectral_count) as spectral_count,
    arg_min(identifier, (line, identifier)) as identifier,
    min(line) as line
from detected join sample using (file_id, position)
group by sample_id, source, sample, protein_id
order by sample_id, protein_id
