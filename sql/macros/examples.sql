-- An aggregate for notes: the first five distinct values, in quotation marks.
create macro examples(item) as
    '"' || array_to_string(list_sort(list(distinct left(item, 60)) filter (item is not null))[:5], '", "') || '"'
    || case when count(distinct item) > 5 then ' and more' else '' end
