"""Recognising and reading the columns that several kinds of table have in common."""
