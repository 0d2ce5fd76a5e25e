select
    file_id,
    min(line) as line,
    'info' as level,
    format('Labels that fit none of the ten compartments stay compartments of their own: {}.',
        examples(compartment)) as message
from location
where not is_usual_compartment(compartment)
group by file_id
