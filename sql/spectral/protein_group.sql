-- The protein groups of each search, also those that are not counted.
create view protein_group as
select
    source,
    protein_group,
    -- passed, above the FDR, decoy, contaminant or only identified by site.
    status,
    -- The engine's q-value, else the one computed from decoy groups; NULL where there is neither.
    q_value,
    -- The mean length of its members, if it passed.
    length_aa,
    whitelist_name
from search_group join search using (search_id) left join group_length using (search_id, group_id)
