"""The task of making one search from the loaded files of a source."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa

from ...loaders.report import Report
from ..cache import Cache, Entry
from ..fingerprints import code_version, fingerprint
from ..inputs import Input
from ..peptide_task import database_sequences, peptide_abundances, sequence_inputs
from . import rows
from .exclusions import Exclusions
from .experiments import find_experiments
from .groups import Grouping
from .parts import Keys, Part, tables_of
from .proteins import Catalogue, with_l_for_i
from .spectra import gather, run_folders
from .verdicts import Status, judge
from .whitelist import whitelist_names

_KEYS_OF_SQL = (
    *("min_unique_peptides", "require_lengths", "empai_min_length", "empai_max_length"),
    *("protein_weight", "peptide_weight", "min_shared_proteins", "name", "simulated"),
    *("condition", "conditions", "tissue", "max_shrink"),
)


def assemble_search(
    first: Input, inputs: Sequence[Input], loaded: Mapping[int, Entry], cache: Cache
) -> Entry:
    """`first` is the source's first file, whose number is the search's."""
    keys = first.source.keys
    parts = [Part(item, loaded[item.file_id]) for item in inputs if item.source is first.source]
    needs_database = keys["fasta"] or keys["in_npas"] or keys["matching"] == "fasta"
    databases = sequence_inputs(first, inputs) if needs_database else []

    def compute(report: Report) -> dict[str, pa.Table]:
        return _search(parts, keys, database_sequences(databases, loaded), report)

    settings = {key: value for key, value in keys.items() if key not in _KEYS_OF_SQL}
    files = [(item.key, item.path) for item in (*(part.item for part in parts), *databases)]
    key = fingerprint(files, settings, code_version("analytics", "pipeline"))
    return cache.fetch(key, compute)


def _search(
    parts: Sequence[Part], keys: Keys, database: dict[str, str], report: Report
) -> dict[str, pa.Table]:
    if not any(part.has("matches") for part in parts):
        raise parts[0].error(
            "this is a table of proteins, with no single matches. Name the engine's file of PSMs (PSMs.tsv, "
            'msms.txt or psm.tsv), or load a table with counts as `kind = "counts"`, which gives NSAF too.'
        )
    exclusions = Exclusions(keys)
    spectra = gather(parts, exclusions, keys["equate_il"])
    verdicts = judge(spectra, parts, keys, report)
    catalogue = _catalogue(parts, database if keys["fasta"] else {})
    grouping = Grouping(parts, keys, spectra, verdicts, exclusions, catalogue, database, report)
    groups, holders = grouping.groups_and_holders()
    runs, experiments = find_experiments(spectra.runs, run_folders(spectra, parts), parts, keys, report)

    tables = {
        "search_psm": rows.psm_rows(spectra, verdicts),
        **rows.peptide_rows(spectra, holders, groups),
        **rows.group_rows(groups, catalogue, whitelist_names(groups, parts, keys["rules"] == "mspc", report)),
        **rows.experiment_rows(runs, experiments, keys["amounts"]),
    }
    if keys["in_npas"] and database:
        is_grouped = np.isin(tables["search_peptide"]["set_id"], tables["peptide_set_group"]["set_id"])
        counted = (verdicts.status == Status.PASSED) & is_grouped[spectra.peptide]
        limits = keys["min_peptide_length"], keys["max_peptide_length"]
        if len(counts := rows.peptide_counts(spectra, counted, experiments)):
            sequences = with_l_for_i(database, keys["equate_il"])
            tables["peptide_rule_abundance"] = peptide_abundances(
                counts, sequences, limits, report, "warning"
            )
    return tables


def _catalogue(parts: Sequence[Part], fasta: dict[str, str]) -> Catalogue:
    """What the source's own files say. The proteins sources fill in the rest, in SQL."""
    members = tables_of(parts, "members")
    searched = {
        "identifier": list(fasta),
        "length": list(map(len, fasta.values())),
        "sequence": list(fasta.values()),
    }
    with_sequences = [table for table in members if not table["sequence"].null_count]
    return Catalogue([*with_sequences, pa.table(searched), *members, *tables_of(parts, "proteins")])
