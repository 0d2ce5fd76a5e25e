-- Each protein's light over heavy in a 15N run.
create view n15_protein as
select
    run,
    protein_id,
    median_ratio,
    q1,
    q3,
    n_peptides,
    -- median_ratio over the run's normalisation_factor.
    median_ratio / normalisation_factor as normalised_ratio,
    forms,
    -- The light and heavy amounts of those peptides, summed.
    abundance,
    -- Whether it has only flagged peptides. It is then left out of contrasts.
    is_flagged,
    -- Whether its ratio rests on peptides that other proteins have too.
    is_shared
from n15_protein_ratio join n15_normalisation using (run)
