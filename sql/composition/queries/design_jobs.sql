-- Each source that has a design: whether its conditions are to come from there, and whether `samples` picks from its file.
select
    source, min(file_id) as file_id, any_value(value) as chosen_columns,
    source not in (select source from condition_pattern) as needs_condition,
    source in (select source from source_setting where name = 'samples' and value is not null) as is_a_selection
from source_file semi join input_design using (file_id) join (from source_setting where name = 'design_columns') using (source)
group by source order by source
