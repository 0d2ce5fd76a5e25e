-- What each run says of each protein in a contrast.
create view n15_replicate as
select
    contrast,
    protein_id,
    run,
    direction,
    direction * log2(normalised_ratio) as log2_change,
    forms
from n15_design join n15_protein using (run)
where not is_flagged and normalised_ratio is not null
