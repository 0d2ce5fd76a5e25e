"""The protein groups of a search, the engine's or by parsimony, and the peptides that each holds."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from ...analytics.arrays import Floats, Mask
from ...analytics.spectral.parsimony import parsimonious_groups
from ...analytics.stats.fdr import q_values
from ...loaders.errors import counted, listed
from ...loaders.report import Report
from ...loaders.spectral.psms.matches import Mark
from .exclusions import Exclusions
from .parts import Keys, Part, group_tables, has_engines_groups, is_within, keeps_decoys
from .proteins import Catalogue, accession, holders_by_engine, holders_by_sequence, with_l_for_i
from .spectra import Spectra
from .verdicts import Status, Verdicts

Holders = dict[int, frozenset[str]]
"""The proteins that hold each peptide, by its place."""

_TOLERATED_UNMATCHED = 0.01


@dataclass
class Group:
    name: str
    members: list[str]
    q_value: float = np.nan
    mark: Mark = Mark.NONE
    status: str = "passed"


@dataclass
class Grouping:
    parts: Sequence[Part]
    keys: Keys
    spectra: Spectra
    verdicts: Verdicts
    exclusions: Exclusions
    catalogue: Catalogue
    database: dict[str, str]
    """The sequences that were searched, if any are given."""
    report: Report

    def groups_and_holders(self) -> tuple[list[Group], Holders]:
        groups = self._reported_groups(group_tables(self.parts, self.keys))
        holders = self._holders(groups)
        if not has_engines_groups(self.parts, self.keys):
            groups = [self._with_status(group) for group in self._by_parsimony(holders, groups)]
        return groups, holders

    def _with_status(self, group: Group) -> Group:
        if group.mark in (Mark.DECOY, Mark.CONTAMINANT) and not keeps_decoys(self.parts, self.keys):
            group.status = group.mark.name.lower()
        elif group.mark is Mark.REJECTED:
            group.status = "only identified by site"
        elif not is_within(np.array([group.q_value]), self.keys["group_fdr"], self.keys):
            group.status = "above the FDR"
        return group

    def _reported_groups(self, tables: Sequence[pa.Table]) -> list[Group]:
        groups: dict[tuple[int, int], Group] = {}
        for number, table in enumerate(tables):
            columns = (table[name].to_pylist() for name in ("line", "name", "q_value", "mark", "identifier"))
            for line, name, q_value, mark, member in zip(*columns, strict=True):
                groups.setdefault((number, line), Group(name, [], q_value, Mark(mark))).members.append(member)
        for group in groups.values():
            group.mark = group.mark or self.exclusions.mark_of_all(group.members)
            if group.mark is Mark.NONE and self.keys["rules"] != "mspc":
                group.members = [
                    name for name in group.members if not self.exclusions.mark(name)
                ] or group.members
        return list(map(self._with_status, groups.values()))

    def _holders(self, reported: Sequence[Group]) -> Holders:
        spectra = self.spectra
        n_psms = np.bincount(spectra.peptide, self.verdicts.status == Status.PASSED).astype(np.int64)
        sequences, is_database = self._sequences_to_match(reported)
        if sequences:
            places = np.flatnonzero(n_psms)
            spelt = with_l_for_i(sequences, self.keys["equate_il"])
            matched = holders_by_sequence(spectra.peptides.take(places).to_pylist(), spelt)
            found = dict(zip(places.tolist(), matched, strict=True))
            lost = [place for place, names in found.items() if not names]
            if is_database and n_psms[lost].sum() > _TOLERATED_UNMATCHED * n_psms.sum():
                self.report.warn(
                    f"{n_psms[lost].sum():,} of {n_psms.sum():,} passing PSMs are in none of the sequences, "
                    f"such as {listed(spectra.peptides.take(lost[:3]).to_pylist())}, and so in no group. "
                    "Is this the database that was searched?"
                )
        else:
            # A match that did not pass may still name one more protein for a peptide that did.
            is_target = (spectra.mark != Mark.DECOY) | keeps_decoys(self.parts, self.keys)
            found = holders_by_engine(spectra, is_target & (n_psms > 0)[spectra.peptide])
            self._check_lists(found)
        if keeps_decoys(self.parts, self.keys):
            return {place: frozenset(names) for place, names in found.items()}
        is_excluded = self.exclusions.mark
        return {
            place: frozenset(name for name in names if not is_excluded(name))
            for place, names in found.items()
        }

    def _sequences_to_match(self, reported: Sequence[Group]) -> tuple[dict[str, str], bool]:
        """None for the engine's own lists. The flag says that they are a whole database."""
        matching = self.keys["matching"]
        members = [name for group in reported for name in group.members]
        if matching == "engine":
            return {}, False
        if members and not any(table["sequence"].null_count for table in group_tables(self.parts, self.keys)):
            return {name: self.catalogue.get(name).sequence or "" for name in members}, False
        if matching == "auto" and (has_engines_groups(self.parts, self.keys) or not self.keys["fasta"]):
            return {}, False
        if not self.database:
            raise self.parts[0].error(
                '`matching = "fasta"` needs sequences. Give `fasta = "..."`, or add a `proteins` source.'
            )
        as_reported = {accession(name): name for name in members}
        return {as_reported.get(accession(name), name): text for name, text in self.database.items()}, True

    def _check_lists(self, holders: dict[int, set[str]]) -> None:
        if holders and not any(holders.values()):
            raise self.parts[0].error(
                'the matches name no proteins. Give their sequences as `fasta = "..."`.'
            )
        if holders and any(part.about["names_one_protein"] for part in self.parts if part.has("about")):
            self.report.warn(
                "Morpheus names one protein for each PSM, so shared peptides count as unique. Let them be "
                'matched to its protein_groups.tsv, or to `fasta = "..."`.'
            )

    def _by_parsimony(self, holders: Holders, reported: Sequence[Group]) -> list[Group]:
        n_tables = len(group_tables(self.parts, self.keys))
        n_files = sum(part.has("matches") for part in self.parts)
        if n_tables >= n_files:
            allowed = {
                accession(name) for group in reported if group.status == "passed" for name in group.members
            }
            narrowed = {
                names: frozenset(name for name in names if accession(name) in allowed)
                for names in set(holders.values())
            }
            self.report.info("Groups were formed by parsimony among the proteins that the engine reports.")
            return _groups_of({place: narrowed[names] for place, names in holders.items()}, Mark.NONE)
        if n_tables:
            self.report.warn(
                f"Only {n_tables} of {n_files} files of PSMs have a table of proteins beside them, so the "
                "tables did not limit the groups."
            )
        groups = _groups_of(holders, Mark.NONE)
        if self.verdicts.merit is None or not (self.spectra.mark == Mark.DECOY).any():
            self.report.info(
                "Groups were formed by parsimony. Without scored decoys they have no q-values, and pass."
            )
            return groups
        return self._with_q_values(groups, holders, self.verdicts.merit)

    def _with_q_values(self, groups: list[Group], holders: Holders, merit: Floats) -> list[Group]:
        """And with the groups of the decoys that are within the FDR of PSMs."""
        is_decoy = self.verdicts.is_confident & (self.spectra.mark == Mark.DECOY)
        # A decoy that names no protein stands for one of its own.
        of_decoys = {
            place: frozenset(names or [self.spectra.peptides[place].as_py()])
            for place, names in holders_by_engine(self.spectra, is_decoy).items()
        }
        decoys = _groups_of(of_decoys, Mark.DECOY)
        evidence = np.vstack(
            [
                self._evidence(groups, holders, merit, self.verdicts.status == Status.PASSED),
                self._evidence(decoys, of_decoys, merit, is_decoy),
            ]
        )
        ranks = np.unique(evidence, axis=0, return_inverse=True)[1].ravel().astype(np.float64)
        found = q_values(ranks, np.arange(len(ranks)) >= len(groups))
        for group, q_value in zip([*groups, *decoys], found.tolist(), strict=True):
            group.q_value = q_value
        self.report.info(
            f"Groups were formed by parsimony, with q-values from {counted(len(decoys), 'decoy group')}."
        )
        return groups + decoys

    def _evidence(self, groups: Sequence[Group], holders: Holders, merit: Floats, rows: Mask) -> Floats:
        """Each group's best match to a peptide of its own, and the number of those, since scores saturate."""
        of_peptides = np.full(len(self.spectra.peptides), -np.inf)
        np.maximum.at(of_peptides, self.spectra.peptide[rows], merit[rows])
        holding = groups_holding(groups, set(holders.values()))
        evidence = np.tile([-np.inf, 0], (len(groups), 1))
        for place, names in holders.items():
            if len(numbers := holding[names]) == 1:
                best, n_peptides = evidence[numbers[0]]
                evidence[numbers[0]] = max(best, of_peptides[place]), n_peptides + 1
        return evidence


def _groups_of(holders: Holders, mark: Mark) -> list[Group]:
    sizes = Counter(holders.values())
    found = parsimonious_groups(list(sizes), list(sizes.values()))
    return [Group(";".join(members), members, mark=mark) for members in found]


def groups_holding(groups: Sequence[Group], sets: set[frozenset[str]]) -> dict[frozenset[str], list[int]]:
    """For each set of proteins, the places of the passing groups that have one of them."""
    groups_of: dict[str, list[int]] = defaultdict(list)
    for number, group in enumerate(groups):
        for name in group.members if group.status == "passed" else ():
            groups_of[name].append(number)
    return {names: sorted({number for name in names for number in groups_of.get(name, ())}) for names in sets}
