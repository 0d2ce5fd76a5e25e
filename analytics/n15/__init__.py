"""14N/15N labelling: from a peptide's text to its isotopes, and from their peaks to a ratio."""
