"""From a condition's profiles and the known complexes to the rows of their tests, peaks and candidates."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...analytics.arrays import Indices
from ...analytics.sec.candidates import CandidateSearch
from ...analytics.sec.coelution import Windows, coelution_evidence
from ...analytics.sec.decoy_complexes import against_decoys, pool_and_deck
from ...analytics.sec.shared_peaks import SharedPeak, Summits, peak_of_window, shared_peaks
from ...engine.cache import Tables
from ...loaders.errors import counted, listed, quoted
from ...loaders.report import Report
from ..arrow_columns import labelled, with_nulls
from .condition_profiles import ConditionProfiles

_MOST_MEMBERS = 300
_MOST_MADE_UP = 1.25
_PART = 0.8  # of the main peak's members, at most, make a sub-complex

Rows = dict[str, list[dict[str, Any]]]


class Known(NamedTuple):
    """A known complex's measured members as rows of the condition, with each one's subunit and copies."""

    name: str
    members: Indices
    subunits: list[str]
    copies: list[float]


def detect_complexes(
    profiles: ConditionProfiles, members: pa.Table, fdr: float, seed: int, report: Report
) -> Tables:
    """Tests the complexes of each source by itself, and describes those with a q-value below `fdr`."""
    members = members.append_column("row", pc.index_in(members["protein_id"], profiles.proteins))
    by_source = defaultdict(list)
    grouped = members.group_by(["source", "complex"], use_threads=False)
    for each in grouped.aggregate([(name, "list") for name in ("row", "subunit", "copies")]).to_pylist():
        by_source[each["source"]].append(
            Known(each["complex"], np.array(each["row_list"]), each["subunit_list"], each["copies_list"])
        )
    rows: Rows = defaultdict(list, sec_alignment=profiles.alignments)
    detector = _Detector(profiles, rows, report)
    for source, complexes in by_source.items():
        if too_large := [each.name for each in complexes if len(each.members) > _MOST_MEMBERS]:
            report.warn(
                f"In the condition {quoted(profiles.condition)}, {counted(len(too_large), 'set')} of "
                f"{quoted(source)} had over {_MOST_MEMBERS} measured members, too many to test as a "
                f"complex: {listed(too_large)}."
            )
        detector.run(source, [each for each in complexes if each.name not in too_large], fdr, seed)
    tables = {name: pa.Table.from_pylist(own) for name, own in rows.items() if own}
    if peaks := tables.get("complex_peak"):
        for name, column in profiles.scale.columns(
            peaks["apex_fraction"].to_numpy().astype(float), profiles.step
        ).items():
            tables["complex_peak"] = tables["complex_peak"].append_column(name, column)
    return {name: labelled(table, condition=profiles.condition) for name, table in tables.items()}


class _Detector:
    """Adds the rows of one condition, a source at a time."""

    def __init__(self, profiles: ConditionProfiles, rows: Rows, report: Report) -> None:
        self._report = report
        self._profiles, self._rows, self._names = profiles, rows, profiles.proteins.to_pylist()
        self._windows = Windows.for_peaks(profiles.peak_width, len(profiles.fractions))
        self._search = CandidateSearch(profiles.replicates, profiles.peak_width, self._windows.length)

    def run(self, source: str, complexes: Sequence[Known], fdr: float, seed: int) -> None:
        # Complexes with the same measured members are one hypothesis.
        alike: dict[tuple[int, ...], list[Known]] = defaultdict(list)
        for known in complexes:
            if len(known.members) > 1:
                alike[tuple(known.members)].append(known)
        if not alike:
            return
        all_members = np.unique(np.concatenate([known.members for known in complexes]))
        pool, deck = pool_and_deck(all_members, max(map(len, alike)), self._profiles.amounts)
        if len(deck) > _MOST_MADE_UP * len(all_members):
            self._report.warn(
                f"In the condition {quoted(self._profiles.condition)}, {quoted(source)} has only "
                f"{len(all_members):,} measured proteins, so its decoys also take "
                f"{len(deck) - len(all_members):,} others of like abundance. These make weaker decoys, and a "
                "q-value near the threshold may be too low. A source with more complexes avoids that."
            )
        replicates, windows = [each[pool] for each in self._profiles.replicates], self._windows
        evidence, summits = (
            coelution_evidence(replicates, windows),
            Summits(np.sum(replicates, axis=0), self._profiles.peak_width),
        )
        distinct = sorted(alike)
        sets = [np.searchsorted(pool, members) for members in distinct]
        test = against_decoys(evidence, deck, sets, seed)

        for index, (members, in_pool) in enumerate(zip(distinct, sets, strict=True)):
            is_detected = test.q_values[index] < fdr
            peaks = shared_peaks(summits, evidence, windows, in_pool)[: None if is_detected else 1]
            peaks = peaks or peak_of_window(summits, evidence, windows, test.windows[index], in_pool)
            peaks = [peak._replace(members=pool[peak.members]) for peak in peaks]
            scores = test.scale.scores(np.array([peak.total for peak in peaks]), len(members))
            for known in alike[members]:
                key = {"source": source, "complex": known.name}
                figures = {
                    "score": test.scores[index],
                    "p_value": test.p_values[index],
                    "q_value": test.q_values[index],
                }
                self._rows["complex_test"].append({**key, "n_members": len(members), **figures})
                for number, (peak, score) in enumerate(zip(peaks, scores, strict=True), 1):
                    self._add_peak({**key, "peak": number}, known, peak, peaks[0], score)
                if is_detected and peaks:
                    self._add_candidates(key, known, peaks[0])

    def _add_peak(
        self, key: dict[str, Any], known: Known, peak: SharedPeak, main: SharedPeak, score: float
    ) -> None:
        profiles, fractions = self._profiles, self._profiles.fractions
        monomer = float(np.median(profiles.masses[peak.members]))
        expected = self._expected_mass(known, peak.members)
        [apparent] = profiles.scale.masses(fractions[[peak.apex]].astype(float))
        is_lighter = profiles.scale.towards_light_end(np.array(float(peak.apex - main.apex))) > 0
        if peak is main or not is_lighter:
            form = "main" if peak is main else "other form"
        elif apparent < np.sqrt(monomer * expected):
            form = "monomers"
        else:
            form = "sub-complex" if len(peak.members) <= _PART * len(main.members) else "other form"
        self._rows["complex_peak"].append(
            {
                **key,
                "form": form,
                "apex_fraction": fractions[peak.apex],
                "first_fraction": fractions[peak.first],
                "last_fraction": fractions[peak.last],
                "n_coeluting": len(peak.members),
                "score": score,
                "expected_mass_da": None if np.isnan(expected) else expected,
                "monomer_mass_da": None if np.isnan(monomer) else monomer,
            }
        )
        columns = slice(peak.first, peak.last + 1)
        amounts = with_nulls(profiles.relative_amounts(peak.members, columns)).to_pylist()
        self._rows["complex_peak_member"] += (
            {**key, "protein_id": self._names[member], "share": share, "relative_amount": amount}
            for member, share, amount in zip(
                peak.members, profiles.shares(peak.members, columns), amounts, strict=True
            )
        )

    def _expected_mass(self, known: Known, coeluting: Indices) -> float:
        """Sums the subunits' masses. Isoforms that fill one subunit count once, with their mean."""
        by_subunit = defaultdict(list)
        for index in np.searchsorted(known.members, coeluting):
            by_subunit[known.subunits[index]].append(
                known.copies[index] * self._profiles.masses[known.members[index]]
            )
        return float(sum(sum(masses) / len(masses) for masses in by_subunit.values()))

    def _add_candidates(self, key: dict[str, Any], known: Known, main: SharedPeak) -> None:
        profiles = self._profiles
        [is_void] = profiles.scale.in_void(profiles.fractions[[main.apex]].astype(float), profiles.step)
        found = self._search.of(main.apex, main.members, known.members, is_void)
        self._rows["complex_candidate"] += (
            {**key, "protein_id": self._names[protein], "rank": rank, "r": r, "n_by_chance": n_by_chance}
            for rank, (protein, r, n_by_chance) in enumerate(zip(*found, strict=True), 1)
        )
