-- The proteins that are present in enough fractions of some run, with their masses.
select protein_id, coalesce(min(mass_da), 0) as mass_da
from sec_protein join sec_rule using (run)
group by protein_id having bool_or(n_fractions >= min_points)
order by protein_id
