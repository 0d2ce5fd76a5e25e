-- The protein groups of each experiment of one search, in the order of MSpC's columns.
select
    experiment, group_id, protein_group, whitelist_name, n_peptides,
    unique_psms, shared_psms, unique_psms + shared_psms, distributed_psms, unsaf, nsaf, dnsaf
from group_nsaf
join search using (search_id)
join search_experiment using (search_id, experiment_id)
join search_group using (search_id, group_id)
where source = $1 and (whitelist_name is not null or not has_whitelist)
order by experiment_id, group_id
