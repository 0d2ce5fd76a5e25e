-- Each intensities source, if there are markers.
select source, measure != 'relative' as has_shares, setting_number('n_contaminants')::integer as n_leaders
from intensity_source where exists (from marker_set) order by source
