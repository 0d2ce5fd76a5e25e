"""The experiments of a search: each run, or the runs that the manifest or Morpheus's folders pool."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

from ...loaders.errors import listed, quoted, suggestion
from ...loaders.report import Report
from .parts import Keys, Part, tables_of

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
    """Each raw file without folder and ending, but with as many folders as tell namesakes apart."""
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
    paths: Sequence[str], parts: Sequence[Part], keys: Keys, report: Report
) -> tuple[list[str], list[Experiment]]:
    """The runs' names, with those of a summary's empty runs at the end, and the experiments."""
    datasets = [each for table in tables_of(parts, "datasets") for each in table["dataset"].to_pylist()]
    files = [each for each in datasets if not each.endswith("*")]
    # A summary may spell a file's folders otherwise than its PSMs do.
    stems = [_steps(path)[-1] for path in paths]
    places = [
        paths.index(file)
        if file in paths
        else stems.index(stem)
        if stems.count(stem := _steps(file)[-1]) == 1
        else None
        for file in files
    ]
    paths = [*paths, *(file for file, place in zip(files, places, strict=True) if place is None)]
    names, empty = run_names(paths), iter(range(len(stems), len(paths)))
    in_order = dict.fromkeys(
        [*(next(empty) if place is None else place for place in places), *range(len(paths))]
    )
    if keys["experiments"]:
        return names, _pooled(names, paths, parts[0], keys["experiments"], report)

    experiments = [Experiment(names[run], [run]) for run in in_order]
    folders = [each.removesuffix("*") for each in datasets if each.endswith("*")]
    for folder, name in zip(folders, run_names(folders), strict=True):
        own = _steps(f"{folder}/x")[:-1]
        runs = [run for run, path in enumerate(paths) if _steps(path)[:-1] == own]
        runs = runs or [run for run, path in enumerate(paths) if _steps(path)[-2:-1] == own[-1:]]
        for experiment in experiments:
            experiment.is_in_pool |= not experiment.is_folder and experiment.runs[0] in runs
        experiments.append(Experiment(f"{name}*" if name in names else name, runs, is_folder=True))
    return names, experiments


def _pooled(
    names: Sequence[str], paths: Sequence[str], part: Part, pools: dict[str, list[str]], report: Report
) -> list[Experiment]:
    spellings = [
        (name, "/".join(_steps(path)[-2:]), re.split(r"[\\/]", path)[-1])
        for name, path in zip(names, paths, strict=True)
    ]
    owners: dict[int, str] = {}
    for pool, patterns in pools.items():
        for pattern in patterns:
            runs = [run for run, name in enumerate(names) if name == pattern] or [
                run
                for run, each in enumerate(spellings)
                if any(fnmatchcase(text.lower(), pattern.lower()) for text in each)
            ]
            if not runs:
                raise part.error(
                    f"in `experiments`, no run matches {quoted(pattern)}. {suggestion(pattern, names)}"
                )
            for run in runs:
                if owners.setdefault(run, pool) != pool:
                    raise part.error(
                        f"in `experiments`, the run {quoted(names[run])} is in both {listed([owners[run], pool])}."
                    )
    alone = [run for run in range(len(names)) if run not in owners]
    if clashing := [names[run] for run in alone if names[run] in pools]:
        raise part.error(
            f"in `experiments`, {quoted(clashing[0])} is also the name of a run that it does not hold."
        )
    if alone:
        report.warn(
            f"Runs in none of `experiments` are experiments of their own: {listed(names[run] for run in alone)}."
        )
    pooled = [Experiment(pool, sorted(run for run in owners if owners[run] == pool)) for pool in pools]
    return pooled + [Experiment(names[run], [run]) for run in alone]
