-- The form in which identifiers are compared: the locus, else the bare accession.
create macro identifier_key(written) as coalesce(agi_locus(written), accession_key(written))
