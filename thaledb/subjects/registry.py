"""The installed subjects. A new one of thaledb's own is a package beside this file, and a name here."""

from collections.abc import Mapping, Sequence
from functools import cache, partial
from importlib import import_module
from importlib.metadata import entry_points

from ..analytics.udfs import UDFS
from ..engine.package_files import SQL
from ..engine.project import Project
from ..engine.sql_models import Models
from ..errors import DeclarationError
from ..store import add_functions
from .declaration import Subject
from .identifier_columns import check_declared, union_fragments

BUILT_IN = ("reference", "abundance", "composition", "spectral", "intensities", "sec", "spatial", "n15")
"""In the order of the menu, of a protein's page and of a rebuild's last line."""

_ENTRY_POINTS = "thaledb.subjects"


@cache
def subjects_by_module() -> Mapping[str, Subject]:
    """Imports the `SUBJECT` of each of thaledb's own packages, and of each module that others add."""
    added = sorted(entry.module for entry in entry_points(group=_ENTRY_POINTS))
    modules = [*(f"{__package__}.{name}" for name in BUILT_IN), *added]
    return {module: import_module(module).SUBJECT for module in modules}


def subjects() -> list[Subject]:
    """Lists the installed subjects, in order."""
    return list(subjects_by_module().values())


@cache
def project() -> Project:
    """Returns the installed subjects as the engine is handed them."""
    return project_of(subjects_by_module())


def project_of(by_module: Mapping[str, Subject]) -> Project:
    """Puts subjects together, each under the name of the module that declares it."""
    identifiers = [column for subject in by_module.values() for column in subject.identifier_columns]
    proteins = [column for subject in by_module.values() for column in subject.protein_columns]
    return Project(
        subjects=list(by_module.values()),
        modules=[__name__, *by_module],
        sql_fragments=union_fragments(identifiers, proteins),
        check_models=partial(_check_models, list(by_module.values())),
        add_functions=add_functions,
        function_imports={name: udf.imports for name, udf in UDFS.items()},
    )


def _check_models(declared: Sequence[Subject], models: Models) -> None:
    check_declared([column for subject in declared for column in subject.identifier_columns], models)
    for path in SQL.rglob("*.sql"):
        if path.relative_to(SQL).parts[0] not in (*BUILT_IN, "macros"):
            raise DeclarationError(
                f"{path} would never run, since it is in the folder of no registered subject."
            )
    for menu in (entry for subject in declared for entry in subject.menu_entries):
        for name in sorted(set(menu.tables) - models.published):
            raise DeclarationError(f"The menu entry {menu.title} needs {name}, which no snapshot has.")
