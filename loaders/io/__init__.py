"""A file's bytes: opening and unpacking it, within limits."""
