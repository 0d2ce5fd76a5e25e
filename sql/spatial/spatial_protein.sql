-- Every row of each map: where it is localised, and where it lies in the PCA and the LDA.
create view spatial_protein as
with least_probable as (
    select dataset, source_number(source, 'min_probability') as min_probability from spatial_dataset
),
-- The probabilities are calibrated on the markers. With far fewer values, a profile is mostly the means filled in.
least_complete as (
    select dataset, 0.75 * median(n_values) as fewest_values from spatial_profile where is_marker and n_values > 0 group by dataset
)
select
    dataset,
    row_number,
    identifier,
    protein_id,
    -- A marker's own class; else best_class if its probability reaches min_probability and it has three quarters of the median marker's values; else unassigned.
    case
        when is_marker then marker_class
        when probability >= min_probability and n_values >= fewest_values then best_class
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
left join least_complete using (dataset)
left join spatial_projection using (dataset, row_number)
left join spatial_prediction using (dataset, row_number)
