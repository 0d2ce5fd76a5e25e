"""Statistics that belong to no one subject."""
