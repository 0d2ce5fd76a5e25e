-- An aggregate for notes: the first five distinct values, in quotation marks.
create macro examples(item) as
    '"' || array_to_string(list_sort(list(distinct left(item, 60)))[:5], '", "') || '"'
    || if(count(distinct item) > 5, ' and more', '')
