select
    file_id,
    min(line) as line,
    'info' as level,
    format('Proteins with several or conflicting locations are no markers: {:,}. They stay in `location`.',
        count(distinct protein_id)) as message
from location anti join marker_choice using (marker_set, protein_id)
group by file_id
