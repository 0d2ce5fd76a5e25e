"""The protein groups of a search, the engine's or by parsimony, and the peptides that each holds."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa

from ...analytics.arrays import Floats, Mask
from ...analytics.fdr import q_values
from ...analytics.parsimony import parsimonious_groups
from ...loaders.errors import counted, listed
from ...loaders.psms.matches import Mark
from ...loaders.report import Report
from .parts import Keys, Part, is_within, tables_of
from .proteins import Catalogue, holders_by_engine, holders_by_sequence
from .spectra import Exclusions, Spectra, Status, Verdicts

Holders = dict[int, frozenset[str]]
"""The proteins that hold each peptide, by its place."""

_TOLERATED_UNMATCHED = 0.01


@dataclass
class Group:
    name: str
    members: list[str] = field(default_factory=list)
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
    """Of the source's own files."""
    database: dict[str, str]
    """The sequences that were searched, if any are given."""
    report: Report

    def groups_and_holders(self) -> tuple[list[Group], Holders]:
        tables = tables_of(self.parts, "members") if self.keys["groups"] == "engine" else []
        is_engines = len(tables) == 1 and tables[0]["is_of_search"][0].as_py()
        groups = self._engines_groups(tables) if tables else []
        counts_all = self.keys["rules"] == "mspc" and is_engines
        holders = self._holders(groups if is_engines else [], counts_all)
        if not is_engines:
            groups = self._by_parsimony(holders, groups if tables else None)
        for group in groups:
            if group.mark in (Mark.DECOY, Mark.CONTAMINANT) and not counts_all:
                group.status = group.mark.name.lower()
            elif group.mark is Mark.REJECTED:
                group.status = "only identified by site"
            elif not is_within(np.float64(group.q_value), self.keys["group_fdr"], self.keys):
                group.status = "above the FDR"
        return groups, holders

    def _engines_groups(self, tables: Sequence[pa.Table]) -> list[Group]:
        groups: dict[tuple[int, int], Group] = {}
        for number, table in enumerate(tables):
            columns = (table[name].to_pylist() for name in ("line", "name", "q_value", "mark", "identifier"))
            for line, name, q_value, mark, member in zip(*columns, strict=True):
                groups.setdefault((number, line), Group(name, [], q_value, Mark(mark))).members.append(member)
        for group in groups.values():
            group.mark = group.mark or self.exclusions.mark_of_all(group.members)
            if group.mark is Mark.NONE and self.keys["rules"] != "mspc":
                group.members = [name for name in group.members if not self.exclusions.mark(name)]
        return list(groups.values())

    def _holders(self, groups: Sequence[Group], counts_all: bool) -> Holders:
        passed, equate_il = self.verdicts.status == Status.PASSED, self.keys["equate_il"]
        if sequences := self._sequences_to_match(groups):
            n_psms = np.bincount(self.spectra.peptide[passed])
            places = np.flatnonzero(n_psms)
            peptides = self.spectra.peptides.take(places).to_pylist()
            found = dict(
                zip(places.tolist(), holders_by_sequence(peptides, sequences, equate_il), strict=True)
            )
            lost = [place for place, names in found.items() if not names]
            if not groups and n_psms[lost].sum() > _TOLERATED_UNMATCHED * n_psms.sum():
                self.report.warn(
                    f"{n_psms[lost].sum():,} of {n_psms.sum():,} passing PSMs are in none of the sequences, such as "
                    f"{listed(self.spectra.peptides.take(lost[:3]).to_pylist())}. Is this the database that was searched?"
                )
        else:
            found = holders_by_engine(self.spectra, passed, equate_il)
            self._check_lists(found)
        return {
            place: frozenset(name for name in names if counts_all or not self.exclusions.mark(name))
            for place, names in found.items()
        }

    def _sequences_to_match(self, groups: Sequence[Group]) -> dict[str, str]:
        matching = self.keys["matching"]
        if matching == "engine":
            return {}
        of_members = {
            name: self.catalogue.get(name).sequence or "" for group in groups for name in group.members
        }
        if of_members and all(of_members.values()):
            return of_members
        # Contaminants are seldom in the FASTA, and the engine's groups say which of their members hold a peptide.
        if matching == "auto" and (groups or not self.keys["fasta"]):
            return {}
        if not self.database:
            cause = '`matching = "fasta"` needs sequences. Give `fasta = "..."`, or a `proteins` source that has them.'
            raise self.parts[0].error(cause)
        own_spelling = {self.catalogue.spelling(name): name for name in of_members}
        return {own_spelling.get(name, name): sequence for name, sequence in self.database.items()}

    def _check_lists(self, holders: dict[int, set[str]]) -> None:
        if holders and not any(holders.values()):
            raise self.parts[0].error(
                'the matches name no proteins. Give their sequences with `fasta = "..."`.'
            )
        if any(table["names_one_protein"][0].as_py() for table in tables_of(self.parts, "about")):
            self.report.warn(
                "Morpheus names one protein for each PSM, so shared peptides count as unique. Keep its "
                'protein_groups.tsv beside the PSMs, or give `fasta = "..."`.'
            )

    def _by_parsimony(self, holders: Holders, reported: Sequence[Group] | None) -> list[Group]:
        """Among the proteins that the engine's tables report, if there are any."""
        spectra, verdicts = self.spectra, self.verdicts
        if reported is not None:
            allowed = {
                self.catalogue.spelling(name)
                for group in reported
                if not group.mark and is_within(np.float64(group.q_value), self.keys["group_fdr"], self.keys)
                for name in group.members
            }
            narrowed = {
                names: frozenset(name for name in names if self.catalogue.spelling(name) in allowed)
                for names in set(holders.values())
            }
            self.report.info("Groups were formed by parsimony among the proteins that the engine reports.")
            return _groups_of({place: narrowed[names] for place, names in holders.items()}, Mark.NONE)

        groups = _groups_of(holders, Mark.NONE)
        is_decoy = verdicts.is_confident & (spectra.mark == Mark.DECOY)
        if not (spectra.mark == Mark.DECOY).any():
            self.report.info(
                "Groups were formed by parsimony. With no decoys they have no q-values, and all pass."
            )
            return groups
        # A decoy that names no protein stands for one of its own.
        of_decoys = {
            place: frozenset(names or [spectra.peptides[place].as_py()])
            for place, names in holders_by_engine(spectra, is_decoy, equate_il=False).items()
        }
        decoys = _groups_of(of_decoys, Mark.DECOY)
        merits = [
            self._best_merits(each, held, rows)
            for each, held, rows in (
                (groups, holders, verdicts.status == Status.PASSED),
                (decoys, of_decoys, is_decoy),
            )
        ]
        found = q_values(np.concatenate(merits), np.arange(len(groups) + len(decoys)) >= len(groups))
        for group, q_value in zip([*groups, *decoys], found.tolist(), strict=True):
            group.q_value = q_value
        self.report.info(
            f"Groups were formed by parsimony, and their q-values computed from {counted(len(decoys), 'decoy group')}."
        )
        return groups + decoys

    def _best_merits(self, groups: Sequence[Group], holders: Holders, rows: Mask) -> Floats:
        """Of each group's best match to a peptide that no other group holds."""
        of_peptides = np.full(len(self.spectra.peptides), -np.inf)
        np.maximum.at(of_peptides, self.spectra.peptide[rows], self.verdicts.merit[rows])
        holding = groups_holding(groups, set(holders.values()))
        best = np.full(len(groups), -np.inf)
        for place, names in holders.items():
            if len(numbers := holding[names]) == 1:
                best[numbers[0]] = max(best[numbers[0]], of_peptides[place])
        return best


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
