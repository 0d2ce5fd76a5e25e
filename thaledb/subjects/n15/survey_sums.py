"""The task of adding up the ions' peaks in one file of spectra."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from ...analytics.arrays import Floats, Indices
from ...analytics.n15.features import FeatureFinder
from ...analytics.n15.peaks import PeakSums
from ...analytics.n15.placement import Placement, at_voltages, place, told_by_fragments
from ...analytics.n15.targets import Targets, rank_of
from ...engine.cache import Tables
from ...engine.task_inputs import HashedFile
from ...loaders.errors import InputError
from ...loaders.io.files import InputFile
from ...loaders.io.limits import MOST_SCAN_SERIES
from ...loaders.n15 import spectra
from ...loaders.report import Report


class Clues(NamedTuple):
    """What helps to find the ions among voltages and mobilities."""

    scan: Floats
    """For each identification, as are the next two."""
    time_s: Floats
    is_heavy: Floats
    atoms: Indices
    """For each ion."""
    is_of_pairs: bool


def add_up_peaks(_: Report, content: HashedFile, targets: Targets, clues: Clues) -> Tables:
    """Returns the sums of each peak, and for each ion its number of scans and what is uncertain."""
    sums, first_voltage = PeakSums(targets), None
    placement = Placement(targets.regions, *np.zeros((3, len(clues.atoms)), bool))
    for scan in _surveys(content.file):
        first_voltage = scan.voltage if first_voltage is None else first_voltage
        # Only a run that separates its ions further is read more than once.
        if scan.mobility is not None or scan.voltage != first_voltage:
            sums, placement = _add_up_separated(content.file, targets, clues)
            break
        sums.add(scan)
    content.check_unchanged()
    total = sums.total()
    of_ion = total._asdict() | placement._asdict()
    del of_ion["of_peak"], of_ion["regions"]
    peaks = pa.table(list(total.of_peak.reshape(3, -1)), ["height", "area", "height_times_mz"])
    return {"peaks": peaks, "ions": pa.table(of_ion)}


def _add_up_separated(file: InputFile, targets: Targets, clues: Clues) -> tuple[PeakSums, Placement]:
    """Finds each ion's voltage and mobility, and adds up its peaks there."""
    values = np.fromiter(chain.from_iterable(spectra.fragments(file)), np.float64)
    fragments = values.reshape(-1, len(spectra.Fragment._fields))
    voltages, mobilities = told_by_fragments(targets, clues.scan, clues.time_s, fragments)
    targets = targets._replace(regions=at_voltages(targets.regions, voltages))
    if not np.isnan(targets.regions.voltage).any():
        sums = PeakSums(targets)
        for scan in _surveys(file):
            if scan.mobility is not None:
                break
            sums.add(scan)
        else:
            return sums, Placement(targets.regions, *np.zeros((3, len(clues.atoms)), bool))
    finder = FeatureFinder(targets, clues.atoms, clues.is_of_pairs)
    for scan in _surveys(file):
        finder.add(scan)
    placement = place(targets.regions, mobilities, clues.is_heavy, finder.features(), list(finder.series))
    sums = PeakSums(targets._replace(regions=placement.regions))
    for scan in _surveys(file):
        sums.add(scan)
    return sums, placement


def _surveys(file: InputFile) -> Iterator[spectra.Survey]:
    """Yields the survey scans, and refuses a file with none, or with too many kinds of them."""
    series = set()
    for scan in spectra.surveys(file):
        series.add((rank_of(scan), scan.voltage))
        if len(series) > MOST_SCAN_SERIES:
            raise InputError(
                "its survey scans are of more FAIMS voltages or functions than the limit of "
                f"{MOST_SCAN_SERIES}. "
                "Is it a sweep of voltages, and not the run that was searched?"
            )
        yield scan
    if not series:
        raise InputError(
            "the file has no survey (MS1) scans of positive ions. Convert the raw file again, with all MS "
            "levels, and with `--simAsSpectra` if the surveys are SIM scans."
        )
