"""The task of applying the peptide rule to the samples of one file."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...analytics.abundance.peptide_rule import digest, match_peptides, protein_abundances
from ...engine.cache import Tables
from ...engine.task import Task, task
from ...engine.task_inputs import LoadedFile, LoadedSource
from ...loaders.errors import InputError, counted
from ...loaders.report import Level, Report
from ...manifest.keys import SourceKeys
from .keys import PeptideKeys, PeptideRuleKeys


class Database(NamedTuple):
    """The files of sequences that a source's peptides are matched to."""

    files: Sequence[LoadedFile] = ()
    is_own: bool = False
    """Whether the source names them as `fasta`."""

    @classmethod
    def of(cls, fasta: Sequence[LoadedFile], sources: Sequence[LoadedSource[SourceKeys]]) -> "Database":
        """Takes a source's own FASTA, or else the files of the `proteins` sources."""
        if fasta:
            return cls(fasta, is_own=True)
        return cls([file for source in sources if source.keys.kind == "proteins" for file in source.files])

    def sequences(self) -> dict[str, str]:
        """Reads the sequences by identifier. Of several, the first wins."""
        sequences: dict[str, str] = {}
        for file in self.files:
            found = _sequences(file.entry.read("input_protein"))
            if self.is_own and not found:
                raise file.error(InputError("`fasta` names this file, but it holds no sequences."))
            sequences = found | sequences
        return sequences


def plan_peptide_rule(
    source: LoadedSource[PeptideKeys], sources: Sequence[LoadedSource[SourceKeys]]
) -> dict[LoadedFile, Task]:
    """Plans one task for each file of a `peptides` source."""
    database, keys = Database.of(source.side_files["fasta"], sources), source.keys.only(PeptideRuleKeys)
    return {file: task(_apply_peptide_rule, file, database, keys) for file in source.files}


def _apply_peptide_rule(
    report: Report, file: LoadedFile, database: Database, keys: PeptideRuleKeys
) -> Tables:
    if not (sequences := database.sequences()):
        return {}
    rows = file.entry.read("input_peptide")
    # Unless abundances are merged or the proteins come from the match, a poor match changes no result.
    level: Level = "warning" if keys.in_npas or rows["identifier"].null_count else "info"
    return {"peptide_rule_abundance": peptide_abundances(rows, sequences, keys, report, level)}


def _sequences(proteins: pa.Table) -> dict[str, str]:
    proteins = proteins.filter(proteins["sequence"].is_valid())
    pairs = zip(proteins["identifier"].to_pylist(), proteins["sequence"].to_pylist(), strict=True)
    return dict(reversed(list(pairs)))


def peptide_abundances(
    rows: pa.Table, sequences: dict[str, str], keys: PeptideRuleKeys, report: Report, level: Level
) -> pa.Table:
    """Applies the peptide rule to each sample's counts. What it leaves out is noted at `level`."""
    limits = keys.min_peptide_length, keys.max_peptide_length
    identifiers = sorted(sequences)
    ordered = [sequences[identifier] for identifier in identifiers]
    peptides = rows["peptide"].unique()
    peptide_of_row = pc.index_in(rows["peptide"], peptides).to_numpy()
    lengths = pc.utf8_length(peptides).to_numpy()
    matches, theory = match_peptides(peptides.to_pylist(), ordered), digest(ordered)
    counts, positions = rows["spectral_count"].to_numpy(), rows["position"].to_numpy()

    if (unmatched := ~np.isin(peptide_of_row, matches.peptides)).any():
        n_unmatched = len(np.unique(peptide_of_row[unmatched]))
        report.add(
            level,
            f"The peptide rule leaves out {counted(n_unmatched, 'peptide')} found in no sequence, "
            f"with {counts[unmatched].sum() / counts.sum():.1%} of the spectra.",
            int(rows["line"].to_numpy()[unmatched].min()),
        )
    samples = []
    for position in np.unique(positions):
        own = positions == position
        sample_counts = np.bincount(peptide_of_row[own], counts[own], len(peptides)).astype(np.float64)
        psms, abundances = protein_abundances(sample_counts, lengths, matches, theory, *limits)
        sample = {
            "position": np.full(len(identifiers), position),
            "identifier": identifiers,
            "spectral_count": psms,
            "abundance": pa.array(abundances, mask=np.isnan(abundances)),
        }
        samples.append(pa.table(sample).filter(psms > 0))
    result = pa.concat_tables(samples)
    if lacking := result.filter(result["abundance"].is_null())["identifier"].unique():
        report.add(
            level,
            f"The peptide rule gives no abundance to {counted(len(lacking), 'sequence')}, such as "
            f"{lacking[0]}, with no theoretical peptide of {limits[0]} to {limits[1]} residues whose length "
            "was seen.",
        )
    return result
