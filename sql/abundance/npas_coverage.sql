-- How much of the proteome has an NPAS, beside PaxDb alone: by compartment, and with a NULL compartment as a whole.
create view npas_coverage as
with known as (
    select
        protein_id,
        protein_id in (select protein_id from npas) as has_npas,
        protein_id in (select protein_id from dataset_abundance join dataset using (dataset_id) where rule = 'paxdb' and in_npas) as in_paxdb
    from protein where in_reference
),
placed as (
    select null as compartment, has_npas, in_paxdb from known
    union all
    select compartment, has_npas, in_paxdb from known join located_protein using (protein_id) join marker_set using (marker_set) where is_default
)
select
    -- By the default marker set.
    compartment,
    -- The proteins of the catalogue, the aliases, the markers and NPAS.
    count(*) as n_proteins,
    -- Those in the PaxDb data sets that are merged.
    count(*) filter (in_paxdb) as n_paxdb,
    -- Those with an NPAS.
    count(*) filter (has_npas) as n_npas,
    -- n_paxdb over n_proteins.
    n_paxdb / n_proteins as paxdb_coverage,
    -- n_npas over n_proteins.
    n_npas / n_proteins as npas_coverage
from placed group by compartment
