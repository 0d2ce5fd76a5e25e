-- A map's rows, as the observations of an AnnData file.
select identifier, protein_id, marker_class, is_marker, localisation, best_class, probability
from spatial_protein where dataset = $1 order by row_number
