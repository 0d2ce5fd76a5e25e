-- The protein that each identifier names in a list or a marker set, where gene symbols resolve too.
-- snapshot: no
create view listed_identifier as
select
    identifier,
    -- The protein; NULL for a symbol of several proteins, or a word that no source knows.
    case when own.resolved_by = 'as written' then named.protein_id else own.protein_id end as protein_id,
    -- locus, alias, symbol or as written; NULL for a word that no source knows.
    case when own.resolved_by = 'as written' then named.resolved_by else own.resolved_by end as resolved_by
from identifier as own left join protein_name as named using (key)
