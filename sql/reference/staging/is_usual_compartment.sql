-- Whether it is one of the ten compartments.
create macro is_usual_compartment(code) as code in ('CYT', 'ER', 'EXC', 'GLG', 'MT', 'NCL', 'PLTD', 'PM', 'PRX', 'VAC')
