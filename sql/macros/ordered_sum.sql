-- An aggregate: the sum, taken in a fixed order. sum() varies in its last digits from one build to the next.
create macro ordered_sum(item) as list_sum(list_sort(list(item)))
