"""Bringing the tables of a blank database, or of a copy of the last build, up to date."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass

import duckdb
import numpy as np
import pyarrow as pa

from ..errors import SourceError
from ..manifest import Manifest
from . import models
from .analyses.analysis import Analysis
from .cache import Entry
from .checks import run_check
from .definitions import insert
from .descriptions import put_comments
from .fingerprints import fingerprint
from .inputs import Input
from .progress import Progress
from .provenance import provenance_rows
from .tasks import Results
from .versions import Versions


@dataclass(frozen=True)
class Filling:
    connection: duckdb.DuckDBPyConnection
    manifest: Manifest
    inputs: Sequence[Input]
    results: Results
    versions: Versions

    def run(self, progress: Progress) -> None:
        self.connection.begin()
        for name, rows in provenance_rows(self.manifest, self.inputs, self.results).items():
            self._clear(name)
            insert(self.connection, name, rows)
        self._insert_results()
        steps = [step for step in models.steps() if step.kind in ("insert", "check", "analysis")]
        for step in progress.track(steps, "Building tables"):
            try:
                self._run_step(step)
            except (duckdb.DataError, duckdb.IntegrityError, duckdb.InvalidInputException) as error:
                raise SourceError(
                    f"{self.manifest.name}: the table {step.name} cannot be built from these sources: {error}"
                ) from error
        self.connection.commit()
        self.versions.forget()  # the checks have added to load_note and source_file

    def _run_step(self, step: models.Model) -> None:
        if step.analysis:
            self._run_analysis(step.analysis, self.versions.of_inputs(step))
        elif step.kind == "check":
            if not self.versions.gives_no_rows(step):
                insert(
                    self.connection, "load_note", run_check(self.connection, step, self.manifest, self.inputs)
                )
        elif self.versions.gives_no_rows(step):
            self._start_anew(step.name, "")
        elif self._start_anew(step.name, self.versions.of_inputs(step)):
            self.connection.execute(step.sql)

    def _insert_results(self) -> None:
        parts: dict[str, list[tuple[int, Entry]]] = defaultdict(list)
        for item in self.inputs:
            # A source's own FASTA serves its peptides, and is no part of the catalogue.
            for entry in [] if item.is_fasta else self.results.entries(item):
                for name in entry.tables:
                    parts[name].append((item.file_id, entry))
        # The other tables of the entries are for a later task, such as a search's files for the search.
        made = {name for step in models.steps() for name in step.fills}
        for name in sorted({table.name for table in models.tables()} - made):
            if name not in parts and name not in self.versions.ledger.origins:
                continue
            origin = fingerprint([(file_id, entry.checksum) for file_id, entry in parts[name]])
            if self._start_anew(name, origin) and parts[name]:
                key = "search_id" if "search_id" in self.connection.table(name).columns else "file_id"
                tables = ((file_id, entry.read(name)) for file_id, entry in parts[name])
                numbered = [
                    rows.append_column(key, [np.full(len(rows), file_id, np.int32)])
                    for file_id, rows in tables
                ]
                insert(self.connection, name, pa.concat_tables(numbered, promote_options="permissive"))

    def _run_analysis(self, analysis: Analysis, origin: str) -> None:
        recorded, runner = self.versions.ledger.cache_keys, self.results.runner
        last_origin, *keys = recorded.get(analysis.fills[0], [""])
        entries = list(filter(None, map(runner.cache.find, keys))) if last_origin == origin else []
        if last_origin != origin or len(entries) < len(keys):
            entries = list(runner.fetch_each(analysis.calls(self.connection)))
        recorded[analysis.fills[0]] = [origin, *(entry.folder.name for entry in entries)]
        for name in analysis.fills:
            if self._start_anew(name, fingerprint([entry.checksum for entry in entries])):
                for entry in (entry for entry in entries if name in entry.tables):
                    insert(self.connection, name, entry.read(name))
        insert(
            self.connection, "load_note", [asdict(note) for entry in entries for note in entry.report.notes]
        )

    def _start_anew(self, table: str, origin: str) -> bool:
        """Empties the table, unless it holds what `origin` gives."""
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
            [table] = (table for table in models.tables() if table.name == name)
            self.connection.execute(f"drop table {name}; {table.sql}")
            put_comments(
                self.connection, {table.name: self.connection.table(name).columns}, self.manifest.simulated
            )
