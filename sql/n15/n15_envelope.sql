-- The peaks of each peptide as one row, to draw them.
create view n15_envelope as
select
    run,
    ion_id,
    -- How far each peak lies above the light monoisotopic one, parted by spaces.
    array_to_string(neutrons, ' ') as neutrons,
    -- The intensity or area of each.
    array_to_string(list_transform(observed, lambda each: each::float), ' ') as observed,
    -- What the amounts of the forms would give for each.
    array_to_string(list_transform(expected, lambda each: each::float), ' ') as expected
from n15_ion join n15_rule using (file_id)
where len(neutrons) > 2
