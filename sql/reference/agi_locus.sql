-- The upper-case AGI locus in an identifier, or in a group's first member; else NULL.
create macro agi_locus(written) as
    nullif(upper(regexp_extract(first_member(written), '(?i)(AT[1-5CM]G\d{5})(\D|$)', 1)), '')
