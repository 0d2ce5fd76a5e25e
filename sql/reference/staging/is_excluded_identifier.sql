-- Whether an identifier starts with one of the store's decoy or contaminant prefixes.
create macro is_excluded_identifier(written) as
    -- The rebuild writes the pattern in, from the settings: DuckDB compiles a constant pattern only once.
    regexp_matches(written, $excluded_pattern)
