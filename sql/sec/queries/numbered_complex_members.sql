-- The members of the known complexes, with each complex's number and size.
select
    dense_rank() over (order by source, complex) as complex,
    count(*) over (partition by source, complex) as size,
    protein_id
from known_complex_member
order by all
