"""A database with every table, view, macro and description, and no data."""

import tempfile
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import duckdb

from ..manifest.model import Manifest
from .descriptions import describe, literal
from .file_format import DATABASE
from .fingerprints import fingerprint
from .installation_cache import FOLDER, keep, keep_newest, read_kept
from .project import Project
from .sql_models import Model
from .writing import insert, naming_slips, open_for_writing

_MOST_KEPT = 4


class Basis(NamedTuple):
    """All of a manifest that the definitions depend on."""

    constants: tuple[tuple[str, str], ...]
    simulated: bool

    @classmethod
    def of(cls, project: Project, manifest: Manifest) -> "Basis":
        constants = tuple(
            (name, text_for(manifest.settings))
            for subject in project.subjects
            for name, text_for in subject.sql_constants.items()
        )
        return cls(constants, manifest.simulated)


@lru_cache(maxsize=2)
def blank_database(project: Project, basis: Basis) -> bytes:
    """Returns the content of the file. It takes a second to make, and so is kept with the installation."""
    path = FOLDER / f"blank_{fingerprint(project.version, basis)}.database"
    if (content := read_kept(path)) is None:
        keep(path, content := _made(project, basis))
        keep_newest(FOLDER, "blank_*.database", _MOST_KEPT)
    return content


def _made(project: Project, basis: Basis) -> bytes:
    with tempfile.TemporaryDirectory(prefix="thaledb-") as scratch:
        with open_for_writing(path := Path(scratch, DATABASE), project, {}) as connection:
            _define(connection, project.models.stored, basis)
            for name, rows in describe(connection, project.models, basis.simulated).items():
                insert(connection, name, rows)
            connection.commit()
        return path.read_bytes()


def _define(connection: duckdb.DuckDBPyConnection, models: Sequence[Model], basis: Basis) -> None:
    """Begins a transaction, and creates the tables, views and macros in it."""
    statements = [model.sql for model in models]
    for name, text in basis.constants:
        statements = [sql.replace(f"${name}", literal(text)) for sql in statements]
    connection.begin()
    try:
        # In one call, since after each it would wait for the GIL behind the loaders.
        connection.execute("\n;\n".join(statements))
    except duckdb.ProgrammingError:
        connection.rollback()
        connection.begin()
        for model, sql in zip(models, statements, strict=True):
            with naming_slips(model):
                connection.execute(sql)
