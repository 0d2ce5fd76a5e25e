"""The manifest: which files go into the store, and with what settings."""

from .model import Manifest, Source
from .parse import read_manifest

__all__ = ["Manifest", "Source", "read_manifest"]
