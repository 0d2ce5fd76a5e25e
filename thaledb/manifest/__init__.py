"""The manifest: which files go into the store, and with what settings. The subjects supply its vocabulary."""
