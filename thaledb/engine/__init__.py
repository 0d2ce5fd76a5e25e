"""From a manifest to a published store: cached tasks, SQL models, the snapshot and the swap.

The engine knows no science. It is handed a `Project`, whose subjects say what to load and compute.
"""
