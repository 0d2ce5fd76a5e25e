"""How a kind of source is declared: its keys, its loader, and the files that come with it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import pyarrow as pa

from ..errors import DeclarationError
from ..loaders.io.files import InputFile
from ..loaders.options import IdentifierSettings, ReadOptions
from ..loaders.report import Report
from ..loaders.table import Layout
from .keys import KindKeys, SourceKeys

Options = TypeVar("Options", bound=ReadOptions)


@dataclass(frozen=True)
class Loader(Generic[Options]):
    """What reads one file."""

    load: Callable[[InputFile, Options, Report], dict[str, pa.Table]]
    """Returns rows for tables of the schema, by table name."""
    layout: Layout
    options: type[Options]
    task_tables: tuple[str, ...] = ()
    """The further tables that it may return, which are for the kind's tasks and are not stored."""


def default_options(keys: SourceKeys) -> ReadOptions:
    """Returns the options for a side file: the source's decoys and contaminants, but not its columns."""
    return ReadOptions(**keys.only(IdentifierSettings).model_dump())


@dataclass(frozen=True)
class SideFiles(Generic[KindKeys]):
    """Files that a source names beside its own, under a key of their own."""

    key: str
    loader: Loader[ReadOptions]
    paths: Callable[[KindKeys], Sequence[str]]
    options: Callable[[KindKeys], ReadOptions] = default_options


@dataclass(frozen=True)
class Kind(Generic[KindKeys]):
    """A kind of source: what `kind = "..."` stands for in a manifest."""

    name: str
    keys: type[KindKeys]
    loader: Loader[Any]
    side_files: Sequence[SideFiles[KindKeys]] = ()
    whole_archives: bool = False
    """Whether a zip archive of several files means all of them."""
    companions: Callable[[InputFile, KindKeys], Sequence[InputFile]] | None = None
    """Finds the files that belong with a named one, and are read as if they were named too."""
    check_files: Callable[[str, Sequence[InputFile]], None] | None = None
    """Takes a key and the files that it names, and raises a BadKeyError if they will not do."""

    def __post_init__(self) -> None:
        if not issubclass(self.keys, self.loader.options):
            raise DeclarationError(
                f"The keys of the kind {self.name} must inherit {self.loader.options.__name__}, "
                "which its loader takes."
            )
