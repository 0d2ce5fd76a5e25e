"""The test of changed profiles, for gels and gradients alike.

Arrays have the axes protein, run and fraction. A protein that a run lacks is NaN in all its fractions.
"""
