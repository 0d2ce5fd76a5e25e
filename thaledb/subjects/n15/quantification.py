"""The task of quantifying a run. What is read from each file of spectra is a subtask, cached on its own."""

from collections.abc import Sequence

from ...analytics.n15.peptides import Chemistry
from ...engine.cache import Cache, Tables
from ...engine.task import Task, task_with_subtasks
from ...engine.task_inputs import LoadedFile, LoadedSource
from ...loaders.report import Report
from ...manifest.keys import SourceKeys
from ..spectral.engine_files import EngineFile
from .keys import N15Keys, QuantificationKeys
from .slices import Slice


def plan_quantification(
    source: LoadedSource[N15Keys], _: Sequence[LoadedSource[SourceKeys]]
) -> dict[LoadedFile, Task]:
    """Plans the one task of an `n15` source. The number of its first file is the run's."""
    keys = source.keys.only(QuantificationKeys)
    return {
        source.files[0]: task_with_subtasks(_quantify_run, source.files, source.side_files["spectra"], keys)
    }


def _quantify_run(
    report: Report,
    cache: Cache,
    loaded: Sequence[LoadedFile],
    spectra: Sequence[LoadedFile],
    keys: QuantificationKeys,
) -> Tables:
    # These import SciPy and Numba, which takes a second.
    from .extraction import extract
    from .identifications import identify
    from .ions import gather_ions, tabled_peaks
    from .measurement import measure

    files, slices = list(map(EngineFile, loaded)), [Slice(file, cache) for file in spectra]
    if not any(file.has("matches") for file in files):
        if keys.efficiency:
            report.warn("`efficiency` was not used: the ratios of a table of proteins are never corrected.")
        return {}
    found = identify(files, slices, Chemistry(keys.fixed_modifications, keys.modifications), keys, report)
    ions = gather_ions(found, files, has_spectra=bool(slices))
    peaks = extract(ions, found, slices, keys, report) if slices else tabled_peaks(ions, found)
    return {"n15_identification": found.table(ions.of_row), **measure(ions, found, peaks, keys, report)}
