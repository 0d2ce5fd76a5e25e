insert into composition_contrast by name
select contrast, found.*
from (from contrast where test in (select condition from sample_condition) and control in (select condition from sample_condition)),
    enrichment(test, control) as found
order by contrast, marker_set, method, compartment
