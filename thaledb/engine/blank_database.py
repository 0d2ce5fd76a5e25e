"""A database with every table, view, macro and description, and no data."""

import tempfile
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ..manifest.model import Manifest
from .descriptions import describe, literal
from .file_format import DATABASE
from .project import Project
from .writing import insert, naming_slips, open_for_writing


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
    """Returns the content of the file."""
    with tempfile.TemporaryDirectory(prefix="thaledb-") as scratch:
        with open_for_writing(path := Path(scratch, DATABASE), project, {}) as connection:
            connection.begin()
            for model in project.models.stored:
                sql = model.sql
                for name, text in basis.constants:
                    sql = sql.replace(f"${name}", literal(text))
                with naming_slips(model):
                    connection.execute(sql)
            for name, rows in describe(connection, project.models, basis.simulated).items():
                insert(connection, name, rows)
            connection.commit()
        return path.read_bytes()
