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
from .combined_psms import Psms
from .engine_files import EngineFile, group_tables, has_engines_groups, keeps_decoys
from .exclusions import Exclusions
from .keys import SearchKeys
from .peptide_matching import Catalogue, accession, proteins_by_engine, proteins_by_sequence, with_l_for_i
from .psm_filter import FdrLimit, FilteredPsms, Status

PeptideProteins = dict[int, frozenset[str]]
"""The proteins that contain each peptide, by the peptide's index."""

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
    """Finds the protein groups of a search, and the proteins of its passing peptides."""

    files: Sequence[EngineFile]
    keys: SearchKeys
    psms: Psms
    filtered: FilteredPsms
    exclusions: Exclusions
    catalogue: Catalogue
    database: dict[str, str]
    """The sequences that were searched, if any are given."""
    report: Report

    def groups_and_peptide_proteins(self) -> tuple[list[Group], PeptideProteins]:
        groups = self._reported_groups(group_tables(self.files, self.keys))
        peptide_proteins = self._peptide_proteins(groups)
        if not has_engines_groups(self.files, self.keys):
            groups = [self._with_status(group) for group in self._by_parsimony(peptide_proteins, groups)]
        return groups, peptide_proteins

    def _with_status(self, group: Group) -> Group:
        if group.mark in (Mark.DECOY, Mark.CONTAMINANT) and not keeps_decoys(self.files, self.keys):
            group.status = group.mark.name.lower()
        elif group.mark is Mark.REJECTED:
            group.status = "only identified by site"
        elif not FdrLimit(self.keys.group_fdr, self.keys.rules == "mspc").admits(np.array([group.q_value])):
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
            if group.mark is Mark.NONE and self.keys.rules != "mspc":
                group.members = [
                    name for name in group.members if not self.exclusions.mark(name)
                ] or group.members
        return list(map(self._with_status, groups.values()))

    def _peptide_proteins(self, reported: Sequence[Group]) -> PeptideProteins:
        psms = self.psms
        n_psms = np.bincount(psms.peptide, self.filtered.status == Status.PASSED).astype(np.int64)
        sequences, is_database = self._sequences_to_match(reported)
        if sequences:
            indices = np.flatnonzero(n_psms)
            spelt = with_l_for_i(sequences, self.keys.equate_il)
            matched = proteins_by_sequence(psms.peptides.take(indices).to_pylist(), spelt)
            found = dict(zip(indices.tolist(), matched, strict=True))
            lost = [index for index, names in found.items() if not names]
            if is_database and n_psms[lost].sum() > _TOLERATED_UNMATCHED * n_psms.sum():
                self.report.warn(
                    f"{n_psms[lost].sum():,} of {n_psms.sum():,} passing PSMs are in none of the sequences, "
                    f"such as {listed(psms.peptides.take(lost[:3]).to_pylist())}, and so in no group. "
                    "Is this the database that was searched?"
                )
        else:
            # A match that did not pass may still name one more protein for a peptide that did.
            is_target = (psms.mark != Mark.DECOY) | keeps_decoys(self.files, self.keys)
            found = proteins_by_engine(psms, is_target & (n_psms > 0)[psms.peptide])
            self._check_lists(found)
        if keeps_decoys(self.files, self.keys):
            return {index: frozenset(names) for index, names in found.items()}
        is_excluded = self.exclusions.mark
        return {
            index: frozenset(name for name in names if not is_excluded(name))
            for index, names in found.items()
        }

    def _sequences_to_match(self, reported: Sequence[Group]) -> tuple[dict[str, str], bool]:
        """Returns the sequences, none for the engine's lists, and whether they are a whole database."""
        matching = self.keys.matching
        members = [name for group in reported for name in group.members]
        if matching == "engine":
            return {}, False
        if members and not any(table["sequence"].null_count for table in group_tables(self.files, self.keys)):
            return {name: self.catalogue.get(name).sequence or "" for name in members}, False
        if matching == "auto" and (has_engines_groups(self.files, self.keys) or not self.keys.fasta):
            return {}, False
        if not self.database:
            raise self.files[0].error(
                '`matching = "fasta"` needs sequences. Give `fasta = "..."`, or add a `proteins` source.'
            )
        as_reported = {accession(name): name for name in members}
        return {as_reported.get(accession(name), name): text for name, text in self.database.items()}, True

    def _check_lists(self, peptide_proteins: dict[int, set[str]]) -> None:
        if peptide_proteins and not any(peptide_proteins.values()):
            raise self.files[0].error(
                'the matches name no proteins. Give their sequences as `fasta = "..."`.'
            )
        if peptide_proteins and any(file.traits.names_one_protein for file in self.files):
            self.report.warn(
                "Morpheus names one protein for each PSM, so shared peptides count as unique. Let them be "
                'matched to its protein_groups.tsv, or to `fasta = "..."`.'
            )

    def _by_parsimony(self, peptide_proteins: PeptideProteins, reported: Sequence[Group]) -> list[Group]:
        n_tables = len(group_tables(self.files, self.keys))
        n_files = sum(file.has("matches") for file in self.files)
        if n_tables >= n_files:
            allowed = {
                accession(name) for group in reported if group.status == "passed" for name in group.members
            }
            narrowed = {
                names: frozenset(name for name in names if accession(name) in allowed)
                for names in set(peptide_proteins.values())
            }
            self.report.info("Groups were formed by parsimony among the proteins that the engine reports.")
            return _groups_of(
                {index: narrowed[names] for index, names in peptide_proteins.items()}, Mark.NONE
            )
        if n_tables:
            self.report.warn(
                f"Only {n_tables} of {n_files} files of PSMs have a table of proteins beside them, so the "
                "tables did not limit the groups."
            )
        groups = _groups_of(peptide_proteins, Mark.NONE)
        if self.filtered.oriented_score is None or not (self.psms.mark == Mark.DECOY).any():
            self.report.info(
                "Groups were formed by parsimony. Without scored decoys they have no q-values, and pass."
            )
            return groups
        return self._with_q_values(groups, peptide_proteins, self.filtered.oriented_score)

    def _with_q_values(
        self, groups: list[Group], peptide_proteins: PeptideProteins, oriented_score: Floats
    ) -> list[Group]:
        """Adds the groups of the decoys that are within the FDR of PSMs, and gives all groups q-values."""
        is_decoy = self.filtered.is_confident & (self.psms.mark == Mark.DECOY)
        # A decoy that names no protein stands for one of its own.
        of_decoys = {
            index: frozenset(names or [self.psms.peptides[index].as_py()])
            for index, names in proteins_by_engine(self.psms, is_decoy).items()
        }
        decoys = _groups_of(of_decoys, Mark.DECOY)
        evidence = np.vstack(
            [
                self._evidence(
                    groups, peptide_proteins, oriented_score, self.filtered.status == Status.PASSED
                ),
                self._evidence(decoys, of_decoys, oriented_score, is_decoy),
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

    def _evidence(
        self, groups: Sequence[Group], peptide_proteins: PeptideProteins, oriented_score: Floats, rows: Mask
    ) -> Floats:
        """Finds each group's best score of a unique peptide, and counts those, since scores saturate."""
        of_peptides = np.full(len(self.psms.peptides), -np.inf)
        np.maximum.at(of_peptides, self.psms.peptide[rows], oriented_score[rows])
        containing = groups_by_protein_set(groups, set(peptide_proteins.values()))
        evidence = np.tile([-np.inf, 0], (len(groups), 1))
        for index, names in peptide_proteins.items():
            if len(numbers := containing[names]) == 1:
                best, n_peptides = evidence[numbers[0]]
                evidence[numbers[0]] = max(best, of_peptides[index]), n_peptides + 1
        return evidence


def _groups_of(peptide_proteins: PeptideProteins, mark: Mark) -> list[Group]:
    sizes = Counter(peptide_proteins.values())
    found = parsimonious_groups(list(sizes), list(sizes.values()))
    return [Group(";".join(members), members, mark=mark) for members in found]


def groups_by_protein_set(
    groups: Sequence[Group], sets: set[frozenset[str]]
) -> dict[frozenset[str], list[int]]:
    """Finds, for each set of proteins, the indices of the passing groups that have one of them."""
    groups_of: dict[str, list[int]] = defaultdict(list)
    for number, group in enumerate(groups):
        for name in group.members if group.status == "passed" else ():
            groups_of[name].append(number)
    return {names: sorted({number for name in names for number in groups_of.get(name, ())}) for names in sets}
