-- Whether a key has the form of a UniProt or RefSeq accession.
create macro is_accession(any_key) as
    regexp_full_match(any_key, '[A-Z]\d[A-Z\d]{3}\d([A-Z\d]{3}\d)?(-\d+)?|[A-Z]P_\d+')
