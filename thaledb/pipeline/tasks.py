"""Running the pure tasks of a build, each at most once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from ..errors import SourceError
from .cache import Entry
from .inputs import Input, load
from .n15.task import quantify_run
from .peptide_task import apply_peptide_rule, sequence_inputs
from .progress import Progress
from .runner import Runner, Task
from .search.task import assemble_search

_OF_WHOLE_SOURCES = {"psms": assemble_search, "n15": quantify_run}
_MOST_ERRORS_SHOWN = 10


@dataclass(frozen=True)
class Results:
    """By file_id."""

    loaded: Mapping[int, Entry]
    analysed: Mapping[int, Entry]
    runner: Runner
    """What ran them, and will run the analyses among the SQL steps."""

    def entries(self, item: Input) -> list[Entry]:
        return [found[item.file_id] for found in (self.loaded, self.analysed) if item.file_id in found]


def run_tasks(inputs: Sequence[Input], runner: Runner, progress: Progress) -> Results:
    loaded = _run({item.file_id: partial(load, item) for item in inputs}, runner, "Reading files", progress)
    analyses: dict[int, Task] = {
        item.file_id: partial(apply_peptide_rule, item, sequence_inputs(item, inputs), loaded)
        for item in inputs
        if item.kind == "peptides"
    }
    firsts = {item.source.name: item for item in reversed(inputs) if item.kind in _OF_WHOLE_SOURCES}
    for item in reversed(firsts.values()):
        analyses[item.file_id] = partial(_OF_WHOLE_SOURCES[item.kind], item, inputs, loaded)
    return Results(loaded, _run(analyses, runner, "Analysing peptides", progress), runner)


def _run(tasks: Mapping[int, Task], runner: Runner, stage: str, progress: Progress) -> dict[int, Entry]:
    """Runs every task even if one fails, so that a user can mend all bad files in one go."""
    entries, errors = {}, []
    started = [(file_id, runner.start(task)) for file_id, task in tasks.items()]
    for file_id, wait in progress.track(started, stage):
        try:
            entries[file_id] = wait()
        except SourceError as error:
            errors.append(str(error))
    if errors:
        raise combined_error(errors)
    return entries


def combined_error(messages: Sequence[str]) -> SourceError:
    shown = list(dict.fromkeys(messages))
    if len(shown) > _MOST_ERRORS_SHOWN:
        shown[_MOST_ERRORS_SHOWN:] = [f"And {len(shown) - _MOST_ERRORS_SHOWN} more."]
    return SourceError("\n".join(shown))
