"""A store's results in the formats of other programs."""
