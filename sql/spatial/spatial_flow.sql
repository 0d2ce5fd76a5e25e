-- The called changes of each contrast of maps, by their class in the control and in the test. A change is called at a
-- q-value below the setting call_fdr. The two classes are the same where a profile changed, and its best class did not.
create view spatial_flow as
select
    contrast,
    -- The most probable class in the control's maps. NULL if they have no classifier.
    from_class,
    -- The most probable class in the test's maps. NULL if they have no classifier.
    to_class,
    -- The called rows of spatial_change.
    count(*) as n_proteins
from spatial_change
where q_value < setting_number('call_fdr')
group by contrast, from_class, to_class
