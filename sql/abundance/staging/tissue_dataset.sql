-- The PaxDb data sets of each organ. An integrated one stands in only where the organ has no other.
-- snapshot: no
create view tissue_dataset as
select tissue_name(organ) as tissue, dataset_id, weight
from dataset
where tissue_name(organ) not in ('WHOLE_ORGANISM', '')
qualify not is_integrated or bool_and(is_integrated) over (partition by tissue_name(organ))
