"""Detected complexes and confident pairs: their pages, and their parts of other pages."""
