"""A manifest once it is read and checked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..loaders.errors import quoted
from ..loaders.io.files import InputFile
from ..loaders.options import Keys, ReadOptions
from .keys import ContrastKeys, SourceKeys
from .kinds import Kind
from .paths import relative


@dataclass(frozen=True)
class Source:
    """One [[source]], with the files that it names."""

    kind: Kind[Any]
    keys: SourceKeys
    """Every key in force: the source's own, else the store's setting, else the default."""
    files: Sequence[InputFile]
    side_files: Mapping[str, Sequence[InputFile]]
    """The files that it names beside its own, by key."""
    manifest: str
    unavailable: str | None = None
    """For an optional source, why its files cannot be had."""

    @property
    def name(self) -> str:
        return self.keys.name

    @property
    def read_options(self) -> ReadOptions:
        """The keys that its loader takes."""
        options: ReadOptions = self.keys.only(self.kind.loader.options)
        return options

    @property
    def where(self) -> str:
        """How an error names it."""
        return f"{self.manifest}, source {quoted(self.name)}"


@dataclass(frozen=True)
class MissingSource:
    """An optional source that a store is built without."""

    source: Source
    cause: str
    contrasts: Sequence[str]
    """Those that are left out with it."""

    @property
    def origin(self) -> str:
        """Its address or its paths, as the manifest gives them."""
        return self.source.keys.url or ", ".join(self.source.keys.path)


@dataclass(frozen=True)
class Manifest:
    """A manifest with all that it includes."""

    path: Path
    title: str
    settings: Keys
    """The settings of all subjects. `only` gives one typed group of them."""
    sources: Sequence[Source]
    contrasts: Sequence[ContrastKeys]
    download_warnings: Mapping[str, str] = field(default_factory=dict)
    """By address."""
    missing: Sequence[MissingSource] = ()
    """These are not among `sources`."""

    @property
    def name(self) -> str:
        return relative(self.path, self.path.parent)

    @property
    def simulated(self) -> bool:
        return any(source.keys.simulated for source in self.sources)

    def shown_path(self, file: InputFile, url: str | None = None) -> str:
        """Returns a file's path as the store and its messages give it: from the manifest, or its address."""
        path = url or relative(file.path, self.path.parent)
        return f"{path}/{file.member}" if file.member else path
