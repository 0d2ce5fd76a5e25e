"""The files of a manifest, numbered and hashed, and the task of loading one."""

from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path, PurePosixPath

import pyarrow as pa

from ..errors import SourceError
from ..loaders.errors import InputError
from ..loaders.io.files import InputFile
from ..loaders.options import IdentifierSettings, ReadOptions
from ..loaders.registry import KINDS, SIDE_KINDS
from ..loaders.report import Report
from ..manifest import Manifest, Source
from .cache import Cache, Entry
from .fingerprints import code_version, file_sha256, fingerprint


@dataclass(frozen=True)
class Input:
    file_id: int
    source: Source
    file: InputFile
    path: str
    short_name: str
    sha256: str
    side_key: str | None
    """For a file that a source names beside its own, the key that names it."""

    @property
    def kind(self) -> str:
        return self.side_key or self.source.kind

    @property
    def is_fasta(self) -> bool:
        return self.side_key == "fasta"

    @property
    def options(self) -> ReadOptions:
        keys = self.source.keys
        if self.side_key == "standards":
            return ReadOptions(**{key: value for key, value in keys["standards"].items() if key != "path"})
        if self.side_key:
            return ReadOptions(**{key: keys[key] for key in IdentifierSettings.model_fields})
        return self.source.read_options

    @property
    def key(self) -> str:
        names = (self.file.name, self.file.member)
        return fingerprint(self.kind, self.sha256, names, self.options.model_dump(), code_version("loaders"))

    def check_unchanged(self) -> None:
        """Rows of a file that is still being written must not be cached under an earlier hash."""
        if file_sha256(self.file.path) != self.sha256:
            raise InputError("the file changed while it was read. Rebuild when it is complete.")

    def error(self, error: InputError) -> SourceError:
        return SourceError(f"{self.source.where}: {error.located(self.path)}")


def list_inputs(manifest: Manifest) -> list[Input]:
    on_disk = {
        file.path
        for source in manifest.sources
        for files in (source.files, *source.side_files.values())
        for file in files
    }
    with ThreadPoolExecutor(pa.cpu_count()) as pool:
        hashes = {path: pool.submit(file_sha256, path) for path in on_disk}
    inputs: list[Input] = []
    for source in manifest.sources:
        for side_key, files in ((None, source.files), *source.side_files.items()):
            paths = [manifest.shown_path(file, None if side_key else source.keys["url"]) for file in files]
            for file, path, short_name in zip(files, paths, _short_names(files, paths), strict=True):
                try:
                    inputs.append(
                        Input(
                            len(inputs) + 1,
                            source,
                            file,
                            path,
                            short_name,
                            hashes[file.path].result(),
                            side_key,
                        )
                    )
                except InputError as error:
                    raise SourceError(f"{source.where}: {error.located(path)}") from error
    return inputs


def load(item: Input, store_cache: Cache) -> Entry:
    def compute(report: Report) -> dict[str, pa.Table]:
        tables = (KINDS | SIDE_KINDS)[item.kind].load(item.file, item.options, report)
        if tables:
            item.check_unchanged()
        return tables

    try:
        return store_cache.fetch(item.key, compute)
    except InputError as error:
        raise item.error(error) from error


def _short_names(files: Sequence[InputFile], paths: Sequence[str]) -> list[str]:
    """Each path from where the paths part, and without its endings unless those are all that differs."""
    folders = zip(*(Path(path).parent.parts for path in paths), strict=False)
    shared = len(list(takewhile(lambda names: len(set(names)) == 1, folders)))
    tails = [PurePosixPath(*Path(path).parts[shared:]) for path in paths]
    stems = [str(tail.with_name(file.stem)) for tail, file in zip(tails, files, strict=True)]
    counts = Counter(stems)
    return [stem if counts[stem] == 1 else str(tail) for stem, tail in zip(stems, tails, strict=True)]
