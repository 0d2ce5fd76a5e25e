-- The rows of 15N tables of proteins, with their protein.
-- snapshot: no
create view n15_given_protein as
select
    run, given.file_id, line, identifier, protein_id, ratio, q1, q3, n_peptides, abundance,
    -- The setting of this name.
    ratio_limit,
    -- Its place among the rows of its protein, from 1 for the one that is used.
    row_number() over (partition by run, protein_id order by n_peptides desc, abundance desc, given.file_id, line, ratio) as repeat
from input_n15_protein as given
join identifier using (identifier)
join source_file using (file_id)
join n15_rule on run = source
