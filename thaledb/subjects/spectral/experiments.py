"""The experiments of a search: each run, or the runs that the manifest or Morpheus's folders pool."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from itertools import zip_longest

from ...errors import SourceError
from ...loaders.errors import listed, quoted, suggestion
from ...loaders.report import Report
from .engine_files import EngineFile, tables_of
from .keys import SearchKeys

_RAW_ENDINGS = re.compile(
    r"(?i)(?<=.)(\.(raw|mzML|mzXML|mz5|mgf|ms2|cms2|d|wiff2?|apl|dat|txt|tsv|pin|pep|xml|pepXML|mzid|psms|gz))+$"
)


@dataclass
class Experiment:
    name: str
    runs: list[int]
    is_folder: bool = False
    is_in_pool: bool = False
    """Whether its spectra count again in a folder's experiment."""


def _steps(path: str) -> list[str]:
    *folders, name = re.split(r"[\\/]+", path.rstrip("\\/"))
    return [*folders, _RAW_ENDINGS.sub("", name)]


def run_names(paths: Sequence[str]) -> list[str]:
    """Names each raw file without folder and ending, but with as many folders as tell namesakes apart."""
    steps = list(map(_steps, paths))
    names = [each[-1] for each in steps]
    for depth in range(2, max(map(len, steps), default=0) + 2):
        counts = Counter(names)
        names = [
            "/".join(each[-depth:]) if counts[name] > 1 else name
            for name, each in zip(names, steps, strict=True)
        ]
    counts = Counter(names)
    return [path if counts[name] > 1 else name for name, path in zip(names, paths, strict=True)]


def find_experiments(
    paths: Sequence[str],
    folders: Sequence[str],
    files: Sequence[EngineFile],
    keys: SearchKeys,
    report: Report,
) -> tuple[list[str], list[Experiment]]:
    """Returns the runs' names, with those of a summary's empty runs at the end, and the experiments.

    `folders` are those of the runs' files of matches.
    """
    datasets = [each for table in tables_of(files, "datasets") for each in table["dataset"].to_pylist()]
    paths = list(paths)
    summarised = [_run_index(dataset, paths) for dataset in datasets if not dataset.endswith("*")]
    names = run_names(paths)
    if keys.experiments:
        spellings = [
            [name, "/".join(_steps(path)[-2:]), re.split(r"[\\/]", path)[-1], f"{folder}/{_steps(path)[-1]}"]
            for name, path, folder in zip_longest(names, paths, folders, fillvalue="")
        ]
        experiments = _pooled(spellings, keys.experiments, files[0], report)
    else:
        experiments = [
            Experiment(names[run], [run]) for run in dict.fromkeys([*summarised, *range(len(paths))])
        ]
        experiments += _of_folders([each[:-1] for each in datasets if each.endswith("*")], paths, experiments)
    known = [experiment.name for experiment in experiments]
    if unknown := [name for name in keys.amounts if name not in known]:
        hint = suggestion(unknown[0], known)
        raise files[0].error(f"in `amounts`, there is no experiment {quoted(unknown[0])}. {hint}")
    return names, experiments


def _run_index(dataset: str, paths: list[str]) -> int:
    """Finds a summary's file among the runs, and adds it to them if it has no matches."""
    if dataset not in paths:
        # A summary may spell a file's folders otherwise than its PSMs do.
        namesakes = [run for run, path in enumerate(paths) if _steps(path)[-2:] == _steps(dataset)[-2:]]
        namesakes = namesakes or [
            run for run, path in enumerate(paths) if _steps(path) == _steps(dataset)[-1:]
        ]
        if len(namesakes) == 1:
            return namesakes[0]
        paths.append(dataset)
    return paths.index(dataset)


def _of_folders(
    folders: Sequence[str], paths: Sequence[str], of_runs: Sequence[Experiment]
) -> list[Experiment]:
    pools, taken = [], {experiment.name for experiment in of_runs}
    for folder, name in zip(folders, run_names(folders), strict=True):
        own = _steps(f"{folder}/x")[:-1]
        runs = [run for run, path in enumerate(paths) if _steps(path)[:-1] == own]
        runs = runs or [run for run, path in enumerate(paths) if _steps(path)[-2:-1] == own[-1:]]
        for experiment in of_runs:
            experiment.is_in_pool |= experiment.runs[0] in runs
        pools.append(Experiment(f"{name}*" if name in taken else name, runs, is_folder=True))
    return pools


def _pooled(
    spellings: Sequence[Sequence[str]], pools: dict[str, list[str]], file: EngineFile, report: Report
) -> list[Experiment]:
    """Pools the runs as `experiments` says. Each run's `spellings` start with its name."""

    def error(cause: str) -> SourceError:
        return file.error(f"in `experiments`, {cause}")

    names = [each[0] for each in spellings]
    owners: dict[int, str] = {}
    for pool, patterns in pools.items():
        for pattern in patterns:
            runs = [run for run, name in enumerate(names) if name == pattern] or [
                run
                for run, each in enumerate(spellings)
                if any(fnmatchcase(text.lower(), pattern.lower()) for text in each)
            ]
            if not runs:
                raise error(f"no run matches {quoted(pattern)}. {suggestion(pattern, names)}")
            for run in runs:
                if owners.setdefault(run, pool) != pool:
                    raise error(f"the run {quoted(names[run])} is in both {listed([owners[run], pool])}.")
    alone = {name: run for run, name in enumerate(names) if run not in owners}
    if clashing := [name for name in alone if name in pools]:
        raise error(f"{quoted(clashing[0])} is also the name of a run that it does not hold.")
    if alone:
        report.warn(f"Runs in none of `experiments` are experiments of their own: {listed(alone)}.")
    pooled = [Experiment(pool, sorted(run for run in owners if owners[run] == pool)) for pool in pools]
    return pooled + [Experiment(name, [run]) for name, run in alone.items()]
