-- Distances and projections are computed for each map that has profiles.
select dataset, source_number(source, 'density_bins')::integer as n_across
from spatial_dataset semi join spatial_profile using (dataset) order by dataset
