-- The peaks behind each peptide's ratio, observed and by theory.
-- snapshot: no
create view n15_peak as
select
    run,
    ion_id,
    -- How far it lies above the light monoisotopic peak.
    unnest(neutrons) as neutrons,
    -- Where it was looked for.
    unnest(peak_mz) as mz,
    -- Its intensity or area.
    unnest(observed) as observed,
    -- What the amounts of the forms would give.
    unnest(expected) as expected
from n15_ion join n15_rule using (file_id)
