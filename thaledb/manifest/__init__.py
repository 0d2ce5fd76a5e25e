"""The manifest: which files go into the store, and with what settings."""

from .parse import Manifest, Source, read_manifest

__all__ = ["Manifest", "Source", "read_manifest"]
