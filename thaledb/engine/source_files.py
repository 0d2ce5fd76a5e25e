"""The files of a manifest, numbered and hashed."""

from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path, PurePosixPath
from typing import Any

import pyarrow as pa

from ..errors import SourceError
from ..loaders.errors import InputError
from ..loaders.io.files import InputFile
from ..loaders.options import ReadOptions
from ..manifest.kinds import Loader, SideFiles
from ..manifest.model import Manifest, Source
from .fingerprints import file_sha256
from .task_inputs import HashedFile


@dataclass(frozen=True)
class SourceFile:
    """One file of a build: a row of `source_file`."""

    file_id: int
    source: Source
    content: HashedFile
    path: str
    short_name: str
    side: SideFiles[Any] | None
    """For a file that a source names beside its own, how the kind declares it."""

    @property
    def kind(self) -> str:
        return self.side.key if self.side else self.source.kind.name

    @property
    def loader(self) -> Loader[Any]:
        return self.side.loader if self.side else self.source.kind.loader

    @property
    def options(self) -> ReadOptions:
        return self.side.options(self.source.keys) if self.side else self.source.read_options


def list_source_files(manifest: Manifest) -> list[SourceFile]:
    """Numbers the files from 1, in the manifest's order, and hashes each."""
    on_disk = {
        file.path
        for source in manifest.sources
        for files in (source.files, *source.side_files.values())
        for file in files
    }
    with ThreadPoolExecutor(pa.cpu_count()) as pool:
        hashes = {path: pool.submit(file_sha256, path) for path in on_disk}
    listed: list[SourceFile] = []
    for source in manifest.sources:
        for side in (None, *source.kind.side_files):
            files = source.side_files[side.key] if side else source.files
            paths = [manifest.shown_path(file, None if side else source.keys.url) for file in files]
            for file, path, short_name in zip(files, paths, _short_names(files, paths), strict=True):
                try:
                    content = HashedFile(file, hashes[file.path].result())
                except InputError as error:
                    raise SourceError(f"{source.where}: {error.located(path)}") from error
                listed.append(SourceFile(len(listed) + 1, source, content, path, short_name, side))
    return listed


def _short_names(files: Sequence[InputFile], paths: Sequence[str]) -> list[str]:
    """Shortens each path to where the paths part, and drops its endings unless those are all that differs."""
    folders = zip(*(Path(path).parent.parts for path in paths), strict=False)
    shared = len(list(takewhile(lambda names: len(set(names)) == 1, folders)))
    tails = [PurePosixPath(*Path(path).parts[shared:]) for path in paths]
    stems = [str(tail.with_name(file.stem)) for tail, file in zip(tails, files, strict=True)]
    counts = Counter(stems)
    return [stem if counts[stem] == 1 else str(tail) for stem, tail in zip(stems, tails, strict=True)]
