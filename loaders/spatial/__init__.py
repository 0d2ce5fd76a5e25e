"""The loader of spatial maps."""
