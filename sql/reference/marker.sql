insert into marker by name
with own as (
    select marker_set, protein_id, compartment, label, identifier from marker_choice where status in ('selected', 'added')
),
of_counterparts as (
    select marker_set, orthologue.protein_id, compartment, label, identifier, true as is_marker
    from orthologue join own on own.protein_id = arabidopsis_id
    union all
    select marker_set, orthologue.protein_id, compartment, null, null, false
    from orthologue join (from location anti join own using (marker_set, protein_id)) as other on other.protein_id = arabidopsis_id
),
-- Counterparts that disagree lend nothing, and what a set says of the protein itself goes first.
lent as (
    select marker_set, protein_id, min(compartment) as compartment, min(label) as label, min(identifier) as identifier
    from of_counterparts anti join marker_choice using (marker_set, protein_id) anti join location using (marker_set, protein_id)
    group by marker_set, protein_id having bool_or(is_marker) and count(distinct compartment) = 1
)
select *, false as is_lent from own
union all
select *, true from lent
order by marker_set, protein_id
