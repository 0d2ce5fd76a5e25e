"""Protein inference from peptides."""
