-- Every row of each map: where it is localised, and where it lies in the PCA and the LDA.
create view spatial_protein as
with least_probable as (
    select dataset, source_number(source, 'min_probability') as min_probability from spatial_dataset
)
select
    dataset,
    row_number,
    identifier,
    protein_id,
    -- A marker's own class; else best_class if its probability reaches min_probability; else unassigned.
    case
        when is_marker then marker_class
        when probability >= min_probability then best_class
        else 'unassigned'
    end as localisation,
    best_class,
    probability,
    marker_class,
    is_marker,
    -- The fractions in which it has a value.
    n_values,
    pc1,
    pc2,
    pc3,
    ld1,
    ld2
from spatial_profile
join least_probable using (dataset)
left join spatial_projection using (dataset, row_number)
left join spatial_prediction using (dataset, row_number)
