"""Loaders turn one file into typed rows and notes. They know nothing of the store or of other sources."""
