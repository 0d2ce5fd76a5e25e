"""Protein abundance: from peptide counts, and its distribution."""
