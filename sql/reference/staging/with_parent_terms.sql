-- A term as a list, in which a MapMan bin such as 1.2.3 brings 1.2 and 1 with it.
create macro with_parent_terms(own_term) as
    case
        when regexp_full_match(own_term, '\d+(\.\d+)+') then list_transform(
            range(1, len(string_split(own_term, '.')) + 1), lambda depth: array_to_string(string_split(own_term, '.')[:depth], '.')
        )
        else [own_term]
    end
