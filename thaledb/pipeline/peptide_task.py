"""The task of applying the peptide rule to the samples of one file."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..analytics.abundance.peptide_rule import digest, match_peptides, protein_abundances
from ..loaders.errors import InputError, counted
from ..loaders.report import Level, Report
from .cache import Cache, Entry
from .fingerprints import code_version, fingerprint
from .inputs import Input


def sequence_inputs(item: Input, inputs: Sequence[Input]) -> list[Input]:
    own = [other for other in inputs if other.is_fasta and other.source is item.source]
    return own or [other for other in inputs if other.source.kind == "proteins"]


def apply_peptide_rule(
    item: Input, databases: Sequence[Input], loaded: Mapping[int, Entry], store_cache: Cache
) -> Entry:
    limits = item.source.keys["min_peptide_length"], item.source.keys["max_peptide_length"]
    in_npas = item.source.keys["in_npas"]

    def compute(report: Report) -> dict[str, pa.Table]:
        if not (sequences := database_sequences(databases, loaded)):
            return {}
        rows = loaded[item.file_id].read("input_peptide")
        # Unless abundances are merged or the proteins come from the match, a poor match changes no result.
        level: Level = "warning" if in_npas or rows["identifier"].null_count else "info"
        return {"peptide_rule_abundance": peptide_abundances(rows, sequences, limits, report, level)}

    sources = [(database.key, database.is_fasta) for database in databases]
    key = fingerprint(item.key, sources, limits, in_npas, code_version("analytics", "pipeline"))
    return store_cache.fetch(key, compute)


def database_sequences(databases: Sequence[Input], loaded: Mapping[int, Entry]) -> dict[str, str]:
    sequences: dict[str, str] = {}
    for database in databases:
        found = _sequences(loaded[database.file_id].read("input_protein"))
        if database.is_fasta and not found:
            raise database.error(InputError("`fasta` names this file, but it holds no sequences."))
        sequences = found | sequences
    return sequences


def _sequences(proteins: pa.Table) -> dict[str, str]:
    """By identifier, the first of several winning."""
    proteins = proteins.filter(proteins["sequence"].is_valid())
    pairs = zip(proteins["identifier"].to_pylist(), proteins["sequence"].to_pylist(), strict=True)
    return dict(reversed(list(pairs)))


def peptide_abundances(
    rows: pa.Table, sequences: dict[str, str], limits: tuple[int, int], report: Report, level: Level
) -> pa.Table:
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
        spectra, abundances = protein_abundances(sample_counts, lengths, matches, theory, *limits)
        sample = {
            "position": np.full(len(identifiers), position),
            "identifier": identifiers,
            "spectral_count": spectra,
            "abundance": pa.array(abundances, mask=np.isnan(abundances)),
        }
        samples.append(pa.table(sample).filter(spectra > 0))
    result = pa.concat_tables(samples)
    if lacking := result.filter(result["abundance"].is_null())["identifier"].unique():
        report.add(
            level,
            f"The peptide rule gives no abundance to {counted(len(lacking), 'sequence')}, such as "
            f"{lacking[0]}, with no theoretical peptide of {limits[0]} to {limits[1]} residues whose length "
            "was seen.",
        )
    return result
