insert into network_edge by name
select condition as network, protein_a, protein_b, r
from sec_condition_pair
where high_confidence
order by all
