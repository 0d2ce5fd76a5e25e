"""Importing what the analyses will need while they have nothing to do yet, which would else take seconds."""

from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module

from ..manifest.model import Manifest
from .code_version import modules_behind
from .project import Project


def modules_to_come(project: Project, manifest: Manifest) -> list[str]:
    """Names the modules behind the analyses and UDFs of the subjects that have sources of their own.

    Subjects that run in every build are left out, since their analyses often have no jobs.
    """
    kinds = {source.kind.name for source in manifest.sources}
    active = {
        subject.name
        for subject in project.subjects
        if subject.needs_own_source and any(kind.name in kinds for kind in subject.kinds)
    }
    modules: list[str] = []
    for step in (step for step in project.models.build_steps if step.subject in active):
        if step.analysis:
            modules += sorted(modules_behind(step.analysis.compute.__module__)[0])
        modules += sorted(project.imports_of(step))
    return list(dict.fromkeys(modules))


def import_all(modules: Iterable[str]) -> None:
    for name in modules:
        with suppress(ImportError):  # whatever does need it will say so
            import_module(name)
