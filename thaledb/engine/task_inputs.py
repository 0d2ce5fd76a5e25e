"""A source's files as its tasks get them. They hold no key that the task is not given itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Generic

from ..errors import SourceError
from ..loaders.errors import InputError
from ..loaders.io.files import InputFile
from ..manifest.keys import KindKeys
from .cache import Entry
from .fingerprints import file_sha256


@dataclass(frozen=True)
class HashedFile:
    """A file, and the checksum that it had when the build began."""

    file: InputFile
    sha256: str

    def key_parts(self) -> object:
        return self.sha256, self.file.name, self.file.member

    def check_unchanged(self) -> None:
        """Refuses a file that is still being written, whose rows must not be cached under an earlier hash."""
        if file_sha256(self.file.path) != self.sha256:
            raise InputError("the file changed while it was read. Rebuild when it is complete.")


@dataclass(frozen=True, eq=False)
class LoadedFile:
    """A file, and what its loader made of it."""

    content: HashedFile
    path: str
    """As the store and its messages give it."""
    where: str
    """How an error names its source."""
    entry: Entry

    def key_parts(self) -> object:
        return self.content, self.path, self.entry.checksum

    def error(self, cause: InputError) -> SourceError:
        """Makes an error that names the source and this file."""
        return SourceError(f"{self.where}: {cause.located(self.path)}")


@dataclass(frozen=True)
class LoadedSource(Generic[KindKeys]):
    """A source whose files are all loaded, for planning its tasks."""

    keys: KindKeys
    files: Sequence[LoadedFile]
    side_files: Mapping[str, Sequence[LoadedFile]]
