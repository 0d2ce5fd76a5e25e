select
    min(file_id) as file_id,
    'warning' as level,
    'No marker of this set has an abundance, so its compositions say nothing. '
    || 'Does it use other identifiers than the abundance data?' as message
from source_file
where kind = 'markers'
    and exists (select 1 from npas)
    and source not in (select marker_set from marker join npas using (protein_id))
group by source
