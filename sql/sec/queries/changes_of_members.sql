-- The complexes of one source, with the changes of their members in one contrast. A stretch is its first fraction,
-- its last and its apex, each counted in steps, and then the apex's number.
with steps as (
    select list_sort(list(distinct fraction)) as fractions
    from sec_contrast_run join sec_run using (run) join input_fraction using (file_id)
    where contrast = $contrast
),
change as (
    select
        protein_id, p_value, distance,
        [
            list_position(fractions, lost_first), list_position(fractions, lost_last),
            list_position(fractions, lost_fraction), lost_fraction
        ] as lost,
        [
            list_position(fractions, gained_first), list_position(fractions, gained_last),
            list_position(fractions, gained_fraction), gained_fraction
        ] as gained
    from sec_elution_change, steps
    where contrast = $contrast and p_value is not null
)
select
    complex, complex_name,
    list(protein_id order by protein_id) as proteins,
    list(p_value order by protein_id) as p_values,
    list(distance order by protein_id) as distances,
    list(lost order by protein_id) as lost,
    list(gained order by protein_id) as gained
from known_complex_member join change using (protein_id)
where source = $source
group by complex, complex_name having count(*) >= 2
order by complex
