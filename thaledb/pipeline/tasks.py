"""Running the pure tasks of a build, each at most once."""

import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

from ..errors import SourceError
from .cache import Cache, Entry
from .inputs import Input, load
from .n15.task import quantify_run
from .peptide_task import apply_peptide_rule, sequence_inputs
from .progress import Progress
from .search.task import assemble_search

_OF_WHOLE_SOURCES = {"psms": assemble_search, "n15": quantify_run}
_MOST_THREADS = 8
_MOST_ERRORS_SHOWN = 10


@dataclass(frozen=True)
class Results:
    """By file_id."""

    loaded: Mapping[int, Entry]
    analysed: Mapping[int, Entry]
    cache: Cache
    """Where they lie, and where the analyses among the SQL steps put theirs."""

    def entries(self, item: Input) -> list[Entry]:
        return [found[item.file_id] for found in (self.loaded, self.analysed) if item.file_id in found]


def run_tasks(inputs: Sequence[Input], cache: Cache, progress: Progress) -> Results:
    loaded = _run({item.file_id: partial(load, item, cache) for item in inputs}, "Reading files", progress)
    analyses: dict[int, Callable[[], Entry]] = {
        item.file_id: partial(apply_peptide_rule, item, sequence_inputs(item, inputs), loaded, cache)
        for item in inputs
        if item.kind == "peptides"
    }
    firsts = {item.source.name: item for item in reversed(inputs) if item.kind in _OF_WHOLE_SOURCES}
    for item in reversed(firsts.values()):
        analyses[item.file_id] = partial(_OF_WHOLE_SOURCES[item.kind], item, inputs, loaded, cache)
    return Results(loaded, _run(analyses, "Analysing peptides", progress), cache)


def _run(tasks: Mapping[int, Callable[[], Entry]], stage: str, progress: Progress) -> dict[int, Entry]:
    """Runs every task even if one fails, so that a user can mend all bad files in one go."""
    entries, errors = {}, []
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS))
    try:
        futures = [(file_id, pool.submit(task)) for file_id, task in tasks.items()]
        for file_id, future in progress.track(futures, stage):
            try:
                entries[file_id] = future.result()
            except SourceError as error:
                errors.append(str(error))
    finally:
        pool.shutdown(cancel_futures=True)
    if errors:
        raise combined_error(errors)
    return entries


def combined_error(messages: Sequence[str]) -> SourceError:
    shown = list(dict.fromkeys(messages))
    if len(shown) > _MOST_ERRORS_SHOWN:
        shown[_MOST_ERRORS_SHOWN:] = [f"And {len(shown) - _MOST_ERRORS_SHOWN} more."]
    return SourceError("\n".join(shown))
