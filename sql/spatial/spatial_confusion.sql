-- The markers of each class by the class that they are given when held out.
create view spatial_confusion as
select
    dataset,
    class,
    best_class,
    -- The markers.
    count(*) as n_markers
from spatial_marker
where fold is not null
group by dataset, class, best_class
