"""The numerics of intensities and their changes. Arrays have a row for each protein, and NaN if missing."""
