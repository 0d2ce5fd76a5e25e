-- Whether two lists of compartments, parted by bars, have one in common; NULL if either is unknown.
create macro share_compartment(a, b) as list_has_any(string_split(a, '|'), string_split(b, '|'))
