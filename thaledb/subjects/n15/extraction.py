"""The peaks of each ion, from the survey scans of its slice."""

from collections.abc import Sequence
from itertools import chain, pairwise

import numpy as np
import pyarrow as pa

from ...analytics.arrays import Floats, Indices
from ...analytics.compiled import in_threads
from ...analytics.n15.atoms import LABELLED, PROTON_DA
from ...analytics.n15.envelope_fit import bin_masses_da
from ...analytics.n15.envelopes import HEAVY_M, LIGHT_M, pair_offsets
from ...analytics.n15.peaks import AREA, HEIGHT, HEIGHT_TIMES_MZ, PeakSums, Targets, looks_like_profile
from ...engine.cache import Tables
from ...engine.task import task
from ...engine.task_inputs import HashedFile
from ...loaders.errors import InputError, quoted
from ...loaders.n15 import spectra
from ...loaders.report import Report
from .identifications import Identifications
from .ions import Ions, Peaks
from .keys import QuantificationKeys
from .slices import Slice

_MOST_NOT_FOUND = 0.3
_ADVICE = "Check the unit of their times, `rt_window_s`, `tolerance_ppm` and `fixed_modifications`."


def extract(
    ions: Ions, found: Identifications, slices: Sequence[Slice], keys: QuantificationKeys, report: Report
) -> Peaks:
    """Measures the peaks of each ion in the survey scans around its identifications."""
    is_of_pairs = keys.quantification == "monoisotopic"
    low, high = _ranges(ions, is_of_pairs)
    sums, n_scans = np.full((3, *low.shape), np.nan), np.zeros(len(low), np.intp)
    of_ion = found.slice[ions.first_rows]

    def read(index: int) -> None:
        own, is_peak = np.flatnonzero(of_ion == index), ~np.isnan(low) & (of_ion == index)[:, np.newaxis]
        rows = np.concatenate([ions.rows[ion] for ion in own])
        tolerance, (before, after) = keys.tolerance_ppm / 1e6, keys.rt_window_s
        targets = Targets(
            np.append(0, is_peak[own].sum(axis=1).cumsum()),
            low[is_peak] * (1 - tolerance),
            high[is_peak] * (1 + tolerance),
            np.searchsorted(own, ions.of_row[rows]),
            found.time_s[rows] + before,
            found.time_s[rows] + after,
        )
        adding = task(_add_up_peaks, slices[index].loaded.content, targets, keys.fine_structure)
        peaks = slices[index].fetch(adding).read("peaks")
        sums[:, is_peak] = [column.to_numpy() for column in peaks.columns[:3]]
        n_scans[own] = peaks["n_scans"].to_numpy()[targets.first_peak[:-1]]

    indices = np.unique(of_ion).tolist()
    list(in_threads(read, indices))
    stronger = np.full(len(low), LIGHT_M)
    if is_of_pairs:
        stronger[sums[HEIGHT, :, HEAVY_M] > sums[HEIGHT, :, LIGHT_M]] = HEAVY_M
    is_found = np.nansum(sums[HEIGHT][:, [LIGHT_M, HEAVY_M] if is_of_pairs else slice(None)], axis=1) > 0
    for index in indices:
        _note_not_found(
            slices[index], n_scans[of_ion == index], int((~is_found[of_ion == index]).sum()), report
        )
    at, mz = (np.arange(len(low)), stronger), (low + high) / 2
    with np.errstate(invalid="ignore"):
        errors = 1e6 * (sums[HEIGHT_TIMES_MZ][at] / sums[HEIGHT][at] / mz[at] - 1)
    values = sums[AREA] if keys.quantity == "area" else sums[HEIGHT] / np.maximum(n_scans, 1)[:, np.newaxis]
    return Peaks(values, mz, n_scans, errors)


def _ranges(ions: Ions, is_of_pairs: bool) -> tuple[Floats, Floats]:
    """Returns the lowest and highest m/z of each peak, before the tolerance."""
    n_labelled = ions.atoms[:, LABELLED]
    if is_of_pairs:
        offsets = np.array([pair_offsets(n_labelled)[1]] * 2)
    else:
        offsets = np.full((2, len(n_labelled), len(bin_masses_da(n_labelled.max())[0])), np.nan)
        for count in np.unique(n_labelled):
            bins = np.array(bin_masses_da(count))
            offsets[:, n_labelled == count, : bins.shape[1]] = bins[:, np.newaxis]
    masses = np.array([[each.mass_da] for each in ions.peptides])
    low, high = (masses + offsets) / ions.charges[:, np.newaxis] + PROTON_DA
    return low, high


def _add_up_peaks(_: Report, content: HashedFile, targets: Targets, takes_nearest: bool) -> Tables:
    sums, step_s, n_surveys = PeakSums(targets, takes_nearest), 1.0, 0
    for scan, following in pairwise(chain(spectra.surveys(content.file), [None])):
        if scan is not None:
            step_s, n_surveys = abs(following.time_s - scan.time_s) if following else step_s, n_surveys + 1
            is_profile = looks_like_profile(scan.mz) if scan.is_profile is None else scan.is_profile
            sums.add(scan.time_s, step_s, scan.limits, scan.mz, scan.intensity, bool(is_profile))
    if not n_surveys:
        raise InputError(
            "the file has no survey (MS1) scans. Convert the raw file again, with all MS levels."
        )
    n_scans = np.repeat(sums.n_scans, np.diff(targets.first_peak))
    content.check_unchanged()
    return {"peaks": pa.table([*sums.of_peak, n_scans], ["height", "area", "height_times_mz", "n_scans"])}


def _note_not_found(of_slice: Slice, n_scans: Indices, n_lacking: int, report: Report) -> None:
    message = (
        f"{n_lacking:,} of the {len(n_scans):,} peptides of {quoted(of_slice.name)} were found in neither "
        f"form; for {(n_scans == 0).sum():,}, no survey scan covers their time and both their masses."
    )
    if n_lacking == len(n_scans):
        raise of_slice.loaded.error(InputError(f"{message} {_ADVICE}"))
    if n_lacking > _MOST_NOT_FOUND * len(n_scans):
        report.warn(f"{message} {_ADVICE}")
    elif n_lacking:
        report.info(message)
