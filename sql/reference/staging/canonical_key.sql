-- A UniProt isoform's key without its number (P12345-2 gives P12345); any other key as it is.
create macro canonical_key(any_key) as regexp_replace(any_key, '^([A-Z]\d[A-Z\d]{4,8})-\d+$', '\1')
