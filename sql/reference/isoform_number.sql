-- The isoform's number in AT1G01010.2 or P12345-2; else NULL.
create macro isoform_number(written) as
    try_cast(
        regexp_extract(first_member(written), '(?i)(?:AT[1-5CM]G\d{5}\.|\b[A-Z]\d[A-Z\d]{4,8}-)(\d+)', 1)
        as integer
    )
