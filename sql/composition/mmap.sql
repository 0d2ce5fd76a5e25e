-- The composition of a list of identifiers, against the whole proteome, a tissue or a reference list, in the columns
-- of sample_composition. match_identifiers(ids) tells which identifiers counted.
create macro mmap(ids, markers := null, reference_ids := null, tissue := null) as table
with argument as (
    -- Read where no table is in sight, so that a caller's column cannot be taken for one of the same name here.
    select markers::varchar as wanted_set, reference_ids is null as is_whole_proteome, tissue_name(tissue::varchar) as wanted_tissue
),
chosen as (
    select coalesce(
        min(marker_set) filter (coalesce(marker_set = wanted_set, is_default)),
        error(concat('there is no marker set', ' "' || min(wanted_set) || '"', '. The store has: ',
            coalesce(string_agg(marker_set, ', '), 'none')))
    ) as marker_set
    from marker_set cross join argument
),
located as (
    select protein_id, compartment from marker join chosen using (marker_set)
),
listed as (
    select coalesce(compartment, 'unassigned') as compartment, count(distinct protein_id) as n_proteins
    from resolve_identifiers(ids) left join located using (protein_id)
    group by all
),
in_reference_list as (
    select protein_id from resolve_identifiers(reference_ids)
),
abundance as (
    select protein_id, npas, npas_min, npas_max from npas cross join argument where wanted_tissue is null
    union all
    select protein_id, npas, npas_min, npas_max
    from tissue_npas as own right join argument on own.tissue = wanted_tissue
    where wanted_tissue is not null and coalesce(protein_id, error('there is no tissue "' || wanted_tissue || '".')) != ''
),
reference as (
    select
        coalesce(compartment, 'unassigned') as compartment,
        sum(npas) as npas,
        sum(npas_min) as npas_min,
        sum(npas_max) as npas_max
    from abundance left join located using (protein_id) cross join argument
    where is_whole_proteome or protein_id in (select protein_id from in_reference_list)
    group by all
),
shares as (
    select
        compartment,
        coalesce(n_proteins, 0) as n_proteins,
        coalesce(npas, 0) / sum(npas) over () as p,
        coalesce(n_proteins, 0) / nullif(sum(n_proteins) over (), 0) as q,
        npas_min / npas as lower_factor,
        npas_max / npas as upper_factor
    from (select compartment from located union select 'unassigned' from chosen where marker_set is not null)
    left join listed using (compartment)
    left join reference using (compartment)
),
scaled as (
    -- The formula of the scaling_factor UDF, which a bare DuckDB client does not have.
    select *, q * (1 - p) / nullif(p * (1 - q), 0) as e from shares
),
weighed as (
    select *, organelle_weight(p, q, e) as weight, list(organelle_weight(p, q, e)) over () as weights
    from scaled
)
select
    compartment,
    n_proteins::integer as n_proteins,
    e as scaling_factor,
    rescaled_share(weight, 1, weights) as npas_org,
    rescaled_share(weight, lower_factor, weights) as npas_org_min,
    rescaled_share(weight, upper_factor, weights) as npas_org_max,
    q as protein_share,
    p as reference_npas,
    rescaled_share(weight, 1, weights) / nullif(p, 0) as fold_change
from weighed
order by compartment
