"""Putting the files of a psms source together into one search: matches, protein groups and experiments."""
