-- The upper-case AGI locus that an identifier, or a group's first member, names; else NULL. The text around the
-- locus must be of a usual form, or of one in the setting `locus_forms`.
create macro agi_locus(written) as
    case
        -- Most are a bare locus or gene model, which is far quicker to find than to extract.
        when regexp_full_match(written, '(?i)AT[1-5CM]G\d{5}(\.\d+)?') then upper(left(written, 9))
        when regexp_matches(written, '(?i)AT[1-5CM]G\d{5}') then upper(coalesce(
            nullif(regexp_extract(first_member(written), $locus_pattern, 1), ''),
            case when regexp_matches(first_member(written), $locus_forms)
                then regexp_extract(written, '(?i)AT[1-5CM]G\d{5}') end
        ))
    end
