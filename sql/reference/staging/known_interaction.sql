-- Each row of the interactions sources with its two proteins.
-- snapshot: no
create view known_interaction as
select
    pair.file_id,
    line,
    -- One partner; NULL for a symbol of several proteins.
    a.protein_id as partner_a,
    -- The other.
    b.protein_id as partner_b,
    -- Whether both lead to a locus, or to a protein that another kind of source names.
    a.is_resolved and b.is_resolved as is_resolved,
    -- The file's score, if it was read.
    score
from input_interaction as pair
left join known_identifier as a on a.file_id = pair.file_id and a.identifier = identifier_a
left join known_identifier as b on b.file_id = pair.file_id and b.identifier = identifier_b
