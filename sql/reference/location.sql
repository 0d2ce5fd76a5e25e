-- Every location that a markers source gives, also for proteins with several, which are no markers.
create view location as
with placed as (
    select source as marker_set, protein_id, compartment, label, score, identifier, file_id, line
    from input_location join listed_identifier using (identifier) join source_file using (file_id)
    where protein_id is not null
),
spelling as (
    -- "Ribosome" and "ribosome" are one compartment.
    select lower(compartment) as folded, min(compartment) as compartment
    from input_location group by all
)
select
    marker_set, protein_id, spelling.compartment, label, identifier, file_id, line,
    -- The confidence that the source gives the location, where `high_confidence` uses it.
    score
from placed join spelling on folded = lower(placed.compartment)
