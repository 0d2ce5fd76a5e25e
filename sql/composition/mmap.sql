-- The composition of a list of identifiers, against the whole proteome or a reference list, in the columns of
-- sample_composition. match_identifiers(ids) tells which identifiers counted.
create macro mmap(ids, markers := null, reference_ids := null) as table
with chosen as (
    select coalesce(
        min(marker_set) filter (if(markers is null, is_default, marker_set = markers::varchar)),
        error(concat('there is no marker set', ' "' || markers::varchar || '"', '. The store has: ',
            coalesce(string_agg(marker_set, ', '), 'none')))
    ) as marker_set
    from marker_set
),
located as (
    select protein_id, compartment from marker join chosen using (marker_set)
),
listed as (
    select coalesce(compartment, 'unassigned') as compartment, count(distinct protein_id) as n_proteins
    from resolve_identifiers(ids) left join located using (protein_id)
    group by all
),
reference as (
    select
        coalesce(compartment, 'unassigned') as compartment,
        sum(npas) as npas,
        sum(npas_min) as npas_min,
        sum(npas_max) as npas_max
    from npas left join located using (protein_id)
    where reference_ids is null or protein_id in (select protein_id from resolve_identifiers(reference_ids))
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
