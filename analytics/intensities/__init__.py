"""The numerics of intensities and of changes in amount. Arrays have a row for each protein, NaN if missing."""
