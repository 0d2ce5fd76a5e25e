"""Which step of a build to take next, so that analyses start early and SQL fills the time that they take."""

import sys

from .project import Project
from .sql_models import Model, Models


class Schedule:
    """The steps that have not been started, and what each of them waits for."""

    def __init__(self, project: Project) -> None:
        steps = project.models.build_steps
        self._needs = _prerequisites(project.models)
        self._imports = {step.name: project.imports_of(step) for step in steps}
        self._done: set[str] = set()
        urgent = {name for step in steps if step.analysis for name in self._needs[step.name]}
        # Otherwise they keep their order.
        self._waiting = sorted(steps, key=lambda step: (not step.analysis, step.name not in urgent))

    def take(self, is_analysing: bool) -> Model | None:
        """Returns the most urgent step that can start now, if there is one."""
        for place, step in enumerate(self._waiting):
            # Two threads that import one library at the same time can each meet it half made.
            must_wait = is_analysing and not all(name in sys.modules for name in self._imports[step.name])
            if self._needs[step.name] <= self._done and not must_wait:
                return self._waiting.pop(place)
        return None

    def finish(self, step: Model) -> None:
        self._done.add(step.name)


def _is_guard(step: Model) -> bool:
    """Tells whether it is a check that can stop the build."""
    return step.kind == "check" and "'error'" in step.sql


def _prerequisites(models: Models) -> dict[str, set[str]]:
    """Finds all that must be done before each step: what fills its inputs, and every earlier guard.

    A later step may count on what a guard refuses, and would fail with a worse message.
    """
    built = {step.name for step in models.build_steps}
    needs: dict[str, set[str]] = {}
    guarded: set[str] = set()
    for step in models.steps:
        makers = {models.makers[name].name for name in step.uses & models.makers.keys()} - {step.name}
        needs[step.name] = (makers & built).union(guarded, *(needs[name] for name in makers))
        if _is_guard(step):
            guarded = {step.name, *needs[step.name]}
    return {name: needs[name] for name in built}
