"""The voltage and the mobility at which each identified ion is measured."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask
from .features import Features
from .mobilograms import PEAK_REACH, log_mobility
from .targets import Rank, Regions, Targets

# How far an identification's time may be from its spectrum's: as written, rounded, or of the whole peak.
_EXACT_S, _ROUNDED_S, _SAME_PEAK_S = 0.35, 3.0, 30.0
_SAME_MZ = 0.02
_CLEAN_COSINE, _SHARPNESS = 0.95, 20
_SAME_RATIO, _NEGLIGIBLE = 0.1, 0.02
_OFFSET = 0.005  # of the mobility: the two forms of one peptide lie closer


class Placement(NamedTuple):
    """The regions in which to measure, and for each ion what is uncertain about them."""

    regions: Regions
    is_voltage_guessed: Mask
    is_mobility_guessed: Mask
    """Whether a peak of another ratio was left out on the evidence alone."""
    is_overlapped: Mask
    """Whether its two forms differ in mobility, so that one of them holds another ion."""


def told_by_fragments(
    targets: Targets, scans: Floats, times_s: Floats, fragments: Floats
) -> tuple[Floats, Floats]:
    """Returns the voltage and the mobility of each identification's fragment spectrum, or NaN.

    `fragments` has a row for each spectrum: its number, time, precursor m/z, voltage and mobility. The
    identifications are in the order of the targets' regions.
    """
    numbers, time_s, precursor, voltage, mobility = fragments[np.argsort(fragments[:, 1], kind="stable")].T
    distinct, rows, counts = np.unique(numbers, return_index=True, return_counts=True)
    row_of_scan = dict(zip(distinct[counts == 1].tolist(), rows[counts == 1].tolist(), strict=True))
    firsts, ends = np.searchsorted(time_s, [times_s - _ROUNDED_S, np.nextafter(times_s + _ROUNDED_S, np.inf)])

    def are_of(ion: int, rows: Indices) -> Mask:
        mz = precursor[rows, np.newaxis]
        is_near = (targets.low_mz[ion] - _SAME_MZ <= mz) & (mz <= targets.high_mz[ion] + _SAME_MZ)
        return np.asarray(is_near.any(axis=1))

    def spectra_of(index: int, ion: int) -> Indices:
        # A search of another file format may have numbered the scans anew, so the number must fit.
        if (row := row_of_scan.get(scans[index])) is not None:
            off_s = abs(time_s[row] - times_s[index])
            may_be_own = np.isnan(precursor[row]) or are_of(ion, np.array([row]))[0]
            if off_s <= _EXACT_S or (off_s <= _SAME_PEAK_S and may_be_own):
                return np.array([row])
        near = np.arange(firsts[index], ends[index])
        near = near[are_of(ion, near)]
        exact = near[np.abs(time_s[near] - times_s[index]) <= _EXACT_S]
        return exact if len(exact) else near

    voltages, mobilities = np.full((2, len(scans)), np.nan)
    for index, ion in enumerate(targets.regions.ion.tolist()):
        if len(rows := spectra_of(index, ion)) and (voltage[rows] == voltage[rows[0]]).all():
            voltages[index] = voltage[rows[0]]
        if (
            len(rows)
            and not np.isnan(mobility[rows[0]])
            and np.ptp(log_mobility(mobility[rows])) < 2 * PEAK_REACH
        ):
            mobilities[index] = mobility[rows].mean()
    return voltages, mobilities


def at_voltages(regions: Regions, voltages: Floats) -> Regions:
    """Gives each region its voltage. One with none takes that of its ion's nearest in time, if any."""
    return regions._replace(voltage=voltages[_lenders(regions, ~np.isnan(voltages))])


def place(
    regions: Regions,
    mobilities: Floats,
    is_heavy: Floats,
    features: Features,
    series: list[tuple[Rank, float]],
) -> Placement:
    """Narrows each region to the feature at its mobility or, with none, to the one most like its peptide.

    `mobilities` and `is_heavy` say of each region's identification what is known, and are NaN otherwise.
    """
    n_ions, mobilities = regions.ion[-1] + 1, mobilities[_lenders(regions, ~np.isnan(mobilities))]
    ranks = sorted({rank for rank, _ in series})
    rank = np.array([ranks.index(each) for each, _ in series])[features.series]
    voltage = np.array([each for _, each in series])[features.series]
    has_mobility = np.array([not each.lacks_mobility for each, _ in series])[features.series]
    has_voltages = len({each for _, each in series}) > 1
    bounds, total = np.searchsorted(features.ion, np.arange(n_ions + 1)), features.amounts.sum(axis=1)
    likeness = _likeness(features, regions, is_heavy)
    is_offset = (features.offset > _OFFSET) & (features.amounts.min(axis=1) > _NEGLIGIBLE * total)
    is_voltage_guessed, is_mobility_guessed, is_overlapped = np.zeros((3, n_ions), bool)

    narrowed = []
    for index, ion in enumerate(regions.ion.tolist()):
        told_voltage, told = regions.voltage[index], mobilities[index]
        own = np.arange(bounds[ion], bounds[ion + 1])
        if not np.isnan(told_voltage):
            own = own[voltage[own] == told_voltage]
        if not len(own):
            narrowed.append((index, told_voltage, -np.inf, np.inf))
            continue
        own = own[rank[own] == rank[own].min()]
        best = own[likeness[own].argmax()]
        is_voltage_guessed[ion] |= has_voltages and np.isnan(told_voltage)
        if not has_mobility[best]:
            narrowed.append((index, voltage[best], -np.inf, np.inf))
            continue
        own = own[voltage[own] == voltage[best]]
        if not np.isnan(told):
            distance = np.maximum(features.low_mobility[own] - told, told - features.high_mobility[own])
            if distance.min() > PEAK_REACH * told:
                narrowed.append((index, voltage[best], told * (1 - PEAK_REACH), told * (1 + PEAK_REACH)))
                continue
            # A precursor is picked near its top, and a stray point beside that is not the peptide.
            near = own[distance <= max(distance.min(), 0) + PEAK_REACH * told / 5]
            best = near[likeness[near].argmax()]
        is_same = _have_its_ratio(features, own, best)
        is_mobility_guessed[ion] |= np.isnan(told) and total[own[~is_same]].sum() > _NEGLIGIBLE * total[best]
        is_overlapped[ion] |= is_offset[best]
        narrowed += [
            (index, voltage[best], features.low_mobility[each], features.high_mobility[each])
            for each in own[is_same]
        ]
    indices, *places = np.array(narrowed).T.copy()
    rows = indices.astype(np.intp)
    placed = Regions(regions.ion[rows], regions.start_s[rows], regions.end_s[rows], *places)
    return Placement(placed, is_voltage_guessed, is_mobility_guessed, is_overlapped)


def _lenders(regions: Regions, is_told: Mask) -> Indices:
    """Returns each region's own index or, if it is not told, that of its ion's nearest that is."""
    lenders = np.arange(len(is_told))
    for index in np.flatnonzero(~is_told & np.isin(regions.ion, regions.ion[is_told])):
        first, end = np.searchsorted(regions.ion, regions.ion[index] + np.arange(2))
        told = first + np.flatnonzero(is_told[first:end])
        lenders[index] = told[np.abs(regions.start_s[told] - regions.start_s[index]).argmin()]
    return lenders


def _likeness(features: Features, regions: Regions, is_heavy: Floats) -> Indices:
    """Ranks the features by how much they look like their peptide, the best with the highest number.

    It must have the forms that were identified. Then two clean envelopes beat one, and two forms beat one.
    Then the weaker form decides, since another ion swells only one of them.
    """
    is_identified = np.transpose([np.isin(features.ion, regions.ion[is_heavy == form]) for form in (0, 1)])
    is_there, is_clean = features.amounts > 0, features.cosines >= _CLEAN_COSINE
    strength = features.amounts * features.cosines**_SHARPNESS
    has_both = is_there.all(axis=1) & (is_clean[:, 0] == is_clean[:, 1])
    order = np.lexsort(
        (
            np.where(has_both, strength.min(axis=1), strength.max(axis=1)),
            features.amounts.min(axis=1) > _NEGLIGIBLE * features.amounts.max(axis=1) * ~has_both,
            is_clean.sum(axis=1),
            (is_there | ~is_identified).all(axis=1),
        )
    )
    return np.argsort(order)


def _have_its_ratio(features: Features, own: Indices, best: int) -> Mask:
    """Tells which features are like the best in ratio and shape: other folds of the same peptide."""
    one, other = (features.amounts[own] * features.amounts[best, ::-1]).T
    is_alike = (features.cosines[own] >= _CLEAN_COSINE * features.cosines[best]).all(axis=1)
    is_close = np.abs(one - other) <= _SAME_RATIO * np.maximum(one, other)
    return np.asarray((own == best) | (is_alike & is_close & (one > 0)))
