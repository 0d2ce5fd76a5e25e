VERSION = "0.1.0"

FORMAT_VERSION = 1
"""Goes up when a store needs a migration to be read by this program."""
