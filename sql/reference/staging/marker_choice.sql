insert into marker_choice by name
with kept_share as (
    select source as marker_set, source_number(source, 'high_confidence_share') as share
    from source_setting where name = 'high_confidence' and value = 'true'
),
predicted as (
    select marker_set, compartment, count(distinct protein_id) as n_predicted from location group by all
),
single as (
    select marker_set, protein_id, compartment, label, identifier, max(score) over per_protein as score
    from location
    window per_protein as (partition by marker_set, protein_id)
    qualify min(compartment) over per_protein = max(compartment) over per_protein
        and row_number() over (partition by marker_set, protein_id order by file_id, line, identifier) = 1
),
-- Equal scores are ordered by a hash, since the order of loci would favour the first chromosome.
ranked as (
    select marker_set, protein_id
    from single join kept_share using (marker_set) join predicted using (marker_set, compartment)
    qualify score is null
        or row_number() over (partition by marker_set, compartment order by score desc, md5(protein_id))
            > greatest(round(share * n_predicted), 1)
),
edit as materialized (
    from marker_edit where protein_id is not null qualify row_number() over (partition by marker_set, protein_id order by identifier) = 1
)
select *, if((marker_set, protein_id) in (select (marker_set, protein_id) from ranked), 'below the cut', 'selected') as status
from single anti join edit using (marker_set, protein_id)
union all by name
select *, if(compartment is null, 'removed', 'added') as status from edit
order by marker_set, protein_id
