"""What a subject tells the engine: what to load, what to compute, and what to say of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic

from ..loaders.options import Keys
from ..manifest.keys import KindKeys, SourceKeys
from ..manifest.kinds import Kind
from ..manifest.vocabulary import ContrastRule
from .analysis import Analysis
from .package_files import SCHEMA, SQL
from .task import Task
from .task_inputs import LoadedFile, LoadedSource

Row = dict[str, object]
Planner = Callable[[LoadedSource[KindKeys], Sequence[LoadedSource[SourceKeys]]], Mapping[LoadedFile, Task]]


@dataclass(frozen=True)
class SourceTasks(Generic[KindKeys]):
    """The work on each source of a kind that follows the reading of its files."""

    kind: Kind[KindKeys]
    plan: Planner[KindKeys]
    """Takes the source and all sources. It returns tasks, each under the file whose number its rows get."""


@dataclass(frozen=True)
class SummaryCount:
    """A table whose rows are counted in the last line of a rebuild, and in its report."""

    table: str
    singular: str
    plural: str
    shown_with: str | None = None
    """The table that must have rows for the line to give this count. Without one it always does."""


@dataclass(frozen=True)
class SnapshotLayout:
    """What the website's copy of the store needs beyond the primary keys of the schema."""

    keys: Mapping[str, str] = field(default_factory=dict)
    """The key column of a view."""
    links: Mapping[str, str] = field(default_factory=dict)
    """The table that a column refers to, where it is not named after it."""
    indexed_with: Mapping[str, str] = field(default_factory=dict)
    """The second column of a linked column's index, in the tables that have both."""
    full_text: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The columns of a table that can be searched for words."""


@dataclass(frozen=True, kw_only=True)
class BuildRules:
    """One subject's part in a build."""

    name: str
    folder: Path | None = None
    """For a subject outside thaledb, the folder that has its `schema.sql` and `sql/`."""
    kinds: Sequence[Kind[Any]] = ()
    settings: Sequence[type[Keys]] = ()
    """Its groups of [settings]. A source may override those that its kind's keys inherit."""
    contrast_rule: ContrastRule | None = None
    tasks: Sequence[SourceTasks[Any]] = ()
    analyses: Sequence[Analysis] = ()
    needs_own_source: bool = False
    """Whether it has no results and no notes without a source of its own kinds.

    If so, such a build runs none of its SQL, and publishes its tables and its views as empty.
    """
    serves_contrasts: bool = False
    """Whether it compares other subjects' sources too, so that any contrast will do in place of its own."""
    summary_counts: Sequence[SummaryCount] = ()
    rows_from_keys: Mapping[str, Callable[[SourceKeys], list[Row]]] = field(default_factory=dict)
    """For a table that the manifest fills, the rows of each source."""
    source_columns: Mapping[str, Callable[[SourceKeys], object]] = field(default_factory=dict)
    """For a column that it adds to the table `source`, the value of each source."""
    sql_constants: Mapping[str, Callable[[Keys], str]] = field(default_factory=dict)
    """For a `$name` in its views and macros, the text that the settings give it."""
    file_id_column: str | None = None
    """What its loaded tables call the number of their file, if not `file_id`."""
    snapshot: SnapshotLayout = field(default_factory=SnapshotLayout)

    @property
    def schema_file(self) -> Path:
        return self.folder / "schema.sql" if self.folder else SCHEMA / f"{self.name}.sql"

    @property
    def sql_folder(self) -> Path:
        return self.folder / "sql" if self.folder else SQL / self.name
