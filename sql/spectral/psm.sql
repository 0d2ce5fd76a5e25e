-- Every peptide-spectrum match that was read, with its line in its file.
-- snapshot: no
create view psm as
select
    search.source,
    -- The raw file, without folder and ending.
    run,
    scan,
    charge,
    peptide,
    -- The engine's score. load_note says which.
    score,
    -- The engine's q-value, else the one computed from the decoys; NULL where there is neither.
    q_value,
    -- passed, above the FDR, decoy, contaminant, or outscored by another match to its spectrum.
    status,
    path,
    line
from search_psm
join search using (search_id)
join search_run using (search_id, run_id)
join search_peptide using (search_id, peptide_id)
join source_file on file_id = search_id + part
