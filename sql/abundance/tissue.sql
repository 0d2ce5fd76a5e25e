-- The organs that PaxDb's data sets are of.
create view tissue as
select
    tissue,
    -- Its data sets.
    n_datasets,
    -- The proteins that they hold.
    n_proteins
from (select tissue, count(*) as n_datasets from tissue_dataset group by tissue)
join (select tissue, count(*) as n_proteins from tissue_npas group by tissue) using (tissue)
