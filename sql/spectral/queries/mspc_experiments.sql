-- The experiments of one search, for MSpC's files.
select experiment, is_folder, has_whitelist from search_experiment join search using (search_id)
where source = $1 order by experiment_id
