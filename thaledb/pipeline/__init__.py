"""From a manifest to a published store: cached tasks, SQL models, the snapshot and the swap."""
