"""Pure numerics: arrays in, arrays out, no files and no store."""
