"""Bringing the tables of a blank database, or of a copy of the last build, up to date."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass

import duckdb
import numpy as np
import pyarrow as pa

from ..errors import DeclarationError, SourceError
from ..manifest.model import Manifest
from .analysis import Analysis
from .analysis_tasks import analysis_tasks
from .cache import Entry
from .data_checks import run_check
from .descriptions import put_comments
from .fingerprints import fingerprint
from .loading import FileResults
from .progress import Progress
from .project import Project
from .provenance import provenance_rows
from .relation_versions import Versions
from .runner import Runner
from .sql_models import Model
from .writing import insert, naming_slips

_SKIPPED = "skipped"


@dataclass(frozen=True)
class TableUpdater:
    """Fills again each table whose inputs have changed, and runs the data checks."""

    connection: duckdb.DuckDBPyConnection
    project: Project
    manifest: Manifest
    results: Sequence[FileResults]
    runner: Runner
    versions: Versions

    def run(self, progress: Progress) -> None:
        self.connection.begin()
        for name, rows in provenance_rows(self.project, self.manifest, self.results).items():
            self._clear(name)
            insert(self.connection, name, rows)
        self._insert_loaded_rows()
        skipped = self.project.skipped_subjects(self.manifest)
        for step in progress.track(self.project.models.build_steps, "Building tables"):
            try:
                if step.subject in skipped:
                    self._skip_step(step)
                else:
                    with naming_slips(step):
                        self._run_step(step)
            except (duckdb.DataError, duckdb.IntegrityError, duckdb.InvalidInputException) as error:
                raise SourceError(
                    f"{self.manifest.name}: the table {step.name} cannot be built from these sources: {error}"
                ) from error
        self.connection.commit()
        self.versions.forget()  # the checks have added to load_note and source_file

    def _run_step(self, step: Model) -> None:
        if step.analysis:
            self._run_analysis(step, step.analysis)
        elif step.kind == "check":
            files = [each.file for each in self.results]
            insert(self.connection, "load_note", run_check(self.connection, step, self.manifest, files))
        elif self._start_anew(step.name, self.versions.of_inputs(step)):
            self.connection.execute(step.sql)

    def _skip_step(self, step: Model) -> None:
        """Empties its tables, which the last build may have filled."""
        for name in () if step.kind == "check" else step.fills:
            self._start_anew(name, _SKIPPED)

    def _insert_loaded_rows(self) -> None:
        tables = self.project.models.loaded_tables
        entries: dict[str, list[tuple[int, Entry]]] = defaultdict(list)
        for each in self.results:
            for name, entry in each.stored_tables():
                if name not in tables:
                    raise DeclarationError(
                        f"The kind {each.file.kind} gives rows for {name}, but the schema has no such "
                        "table to load. Add it there, or to the loader's `task_tables` if only tasks read it."
                    )
                entries[name].append((each.file.file_id, entry))
        # The last build may have loaded a table that this one has no rows for.
        for name in sorted(entries.keys() | (tables.keys() & self.versions.ledger.origins.keys())):
            origin = fingerprint([(file_id, entry.checksum) for file_id, entry in entries[name]])
            if self._start_anew(name, origin) and entries[name]:
                self._insert_numbered(tables[name], entries[name])

    def _insert_numbered(self, table: Model, entries: Sequence[tuple[int, Entry]]) -> None:
        key = next((name for name in self.project.file_id_columns if name in table.columns), "file_id")
        numbered = [
            (rows := entry.read(table.name)).append_column(key, [np.full(len(rows), file_id, np.int32)])
            for file_id, entry in entries
        ]
        insert(self.connection, table.name, pa.concat_tables(numbered, promote_options="permissive"))

    def _run_analysis(self, step: Model, analysis: Analysis) -> None:
        origin, recorded = self.versions.of_inputs(step), self.versions.ledger.cache_keys
        last_origin, *keys = recorded.get(step.name, [""])
        entries = list(filter(None, map(self.runner.cache.find, keys))) if last_origin == origin else []
        if last_origin != origin or len(entries) < len(keys):
            entries = list(self.runner.run_large(analysis_tasks(self.connection, analysis, step.queries)))
        recorded[step.name] = [origin, *(entry.folder.name for entry in entries)]
        for name in sorted({name for entry in entries for name in entry.tables} - set(analysis.fills)):
            raise DeclarationError(
                f"{analysis.compute.__name__} returns rows for {name}, which is not in its `fills`."
            )
        for name in analysis.fills:
            if self._start_anew(name, fingerprint([entry.checksum for entry in entries])):
                for entry in (entry for entry in entries if name in entry.tables):
                    insert(self.connection, name, entry.read(name))
        insert(
            self.connection, "load_note", [asdict(note) for entry in entries for note in entry.report.notes]
        )

    def _start_anew(self, table: str, origin: str) -> bool:
        """Empties the table and returns True, unless it already holds what `origin` gives."""
        origins = self.versions.ledger.origins
        if origins.get(table) == origin:
            return False
        if table in origins:
            self._clear(table)
        origins[table] = origin
        return True

    def _clear(self, name: str) -> None:
        if self.connection.execute(f"select 1 from {name} limit 1").fetchall():
            # Deleting would leave the old rows' statistics and space behind.
            models = self.project.models
            [table] = (table for table in models.tables if table.name == name)
            self.connection.execute(f"drop table {name}; {table.sql}")
            put_comments(self.connection, models, {name: table.columns}, self.manifest.simulated)
