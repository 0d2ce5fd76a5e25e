-- The upper-case AGI locus that an identifier, or a group's first member, names; else NULL. The text around the
-- locus must be of a usual form, or of one in the setting `locus_forms`.
create macro agi_locus(written) as
    upper(coalesce(
        nullif(regexp_extract(first_member(written), $locus_pattern, 1), ''),
        case when regexp_matches(first_member(written), $locus_forms)
            then regexp_extract(written, '(?i)AT[1-5CM]G\d{5}') end
    ))
