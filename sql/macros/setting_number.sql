-- The value of a numeric setting of the whole store.
create macro setting_number(setting_name) as (
    select own.value::double from setting as own where own.name = setting_name
)
