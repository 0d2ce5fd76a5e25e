-- How well each marker fits its class.
create view spatial_marker as
with measured as (
    select
        dataset, row_number, identifier, protein_id, marker_class as class, distance,
        median(distance) over of_class as usual_distance,
        1.4826 * mad(distance) over of_class as spread,
        source_number(source, 'marker_outlier_z') as highest_z
    from marker_distance join spatial_profile using (dataset, row_number) join spatial_dataset using (dataset)
    window of_class as (partition by dataset, marker_class)
)
select
    dataset,
    row_number,
    identifier,
    protein_id,
    class,
    -- Its distance to the median profile of its class.
    distance,
    -- distance less the class's median distance, in robust standard deviations (1.4826 x MAD).
    (distance - usual_distance) / nullif(spread, 0) as robust_z,
    -- Whether robust_z is above marker_outlier_z. It is still used as a marker.
    distance - usual_distance > highest_z * spread as is_far,
    best_class,
    probability,
    -- Whether the classifier, when it has not seen the marker, puts it in another class. NULL if its class is not learned.
    case when fold is not null then best_class != class end as is_misclassified,
    fold
from measured left join spatial_prediction using (dataset, row_number)
