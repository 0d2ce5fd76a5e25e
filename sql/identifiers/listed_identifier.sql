-- The protein that each identifier names in a list or a marker set, where gene symbols resolve too.
-- snapshot: no
create view listed_identifier as
select
    identifier,
    -- The protein; NULL for a symbol of several proteins, or a word that no source knows.
    if(own.resolved_by = 'as written', named.protein_id, own.protein_id) as protein_id,
    -- locus, alias, symbol or as written; NULL for a word that no source knows.
    if(own.resolved_by = 'as written', named.resolved_by, own.resolved_by) as resolved_by
from identifier as own left join protein_name as named using (key)
