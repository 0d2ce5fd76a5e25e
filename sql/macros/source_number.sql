-- The value of a numeric setting for one source.
create macro source_number(source_name, setting_name) as (
    select own.value::double
    from source_setting as own
    where own.source = source_name and own.name = setting_name
)
