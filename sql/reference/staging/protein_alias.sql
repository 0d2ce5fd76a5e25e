-- The other identifiers and gene symbols that the sources give each protein.
-- snapshot: no
create view protein_alias as
select distinct
    protein_id,
    -- The other name, as written.
    alias,
    is_symbol,
    source
from input_alias join identifier using (identifier) join source_file using (file_id)
