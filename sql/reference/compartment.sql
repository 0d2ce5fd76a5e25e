insert into compartment by name
with usual(compartment, compartment_name) as (
    values
        ('CYT', 'cytosol'), ('ER', 'endoplasmic reticulum'), ('EXC', 'extracellular'), ('GLG', 'Golgi'),
        ('MT', 'mitochondrion'), ('NCL', 'nucleus'), ('PLTD', 'plastid'), ('PM', 'plasma membrane'),
        ('PRX', 'peroxisome'), ('VAC', 'vacuole'), ('unassigned', 'not a marker')
)
select * from usual
union all
select distinct compartment, compartment from (select compartment from location union select compartment from marker) anti join usual using (compartment)
order by compartment
