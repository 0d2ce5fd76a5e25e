-- How many studies place each protein in each compartment by a fluorescent protein.
create view fluorescence as
select
    protein_id,
    compartment,
    -- The studies.
    count(distinct study) as n_studies
from input_fluorescence join listed_identifier using (identifier)
where protein_id is not null
group by protein_id, compartment
