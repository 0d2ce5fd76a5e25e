"""A manifest once it is read and checked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..loaders.errors import quoted
from ..loaders.io.files import InputFile
from ..loaders.options import ReadOptions
from ..loaders.registry import KINDS
from ..settings import Settings
from .keys import ContrastKeys
from .paths import relative


@dataclass(frozen=True)
class Source:
    name: str
    kind: str
    files: Sequence[InputFile]
    side_files: Mapping[str, Sequence[InputFile]]
    """The files that it names beside its own, by key."""
    keys: dict[str, Any]
    """Every key in force: the source's own, else the store's setting, else the default."""
    manifest: str

    @property
    def read_options(self) -> ReadOptions:
        model = KINDS[self.kind].options
        return model.model_validate({key: self.keys[key] for key in model.model_fields})

    @property
    def where(self) -> str:
        return f"{self.manifest}, source {quoted(self.name)}"


@dataclass(frozen=True)
class Manifest:
    path: Path
    title: str
    settings: Settings
    sources: Sequence[Source]
    contrasts: Sequence[ContrastKeys]
    download_warnings: Mapping[str, str] = field(default_factory=dict)
    """By address."""

    @property
    def name(self) -> str:
        return relative(self.path, self.path.parent)

    @property
    def simulated(self) -> bool:
        return any(source.keys["simulated"] for source in self.sources)

    def shown_path(self, file: InputFile, url: str | None = None) -> str:
        path = url or relative(file.path, self.path.parent)
        return f"{path}/{file.member}" if file.member else path
