-- The elution profiles with a row for each fraction in which a protein is present.
-- snapshot: no
create view sec_intensity as
with fractions as (
    select file_id, list(fraction order by fraction) as fractions from input_fraction group by file_id
),
cell as (
    select run, protein_id, unnest(fractions) as fraction, unnest(intensities) as intensity, list_max(intensities) as highest
    from sec_profile join fractions using (file_id)
)
select
    run,
    protein_id,
    fraction,
    -- The intensity, as in the file.
    intensity,
    -- The intensity over the profile's highest.
    intensity / highest as relative_intensity
from cell
where intensity > 0
