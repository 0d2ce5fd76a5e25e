"""The task of making one search from the loaded files of a source."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from ...engine.cache import Tables
from ...engine.task import Task, task
from ...engine.task_inputs import LoadedFile, LoadedSource
from ...loaders.report import Report
from ...manifest.keys import SourceKeys
from . import store_rows
from .combined_psms import combine_psms, run_folders
from .engine_files import EngineFile, keeps_decoys, tables_of
from .exclusions import Exclusions
from .experiments import find_experiments
from .keys import PsmKeys, SearchKeys
from .peptide_abundance import Database, peptide_abundances
from .peptide_matching import Catalogue, with_l_for_i
from .protein_groups import Grouping
from .psm_filter import FdrLimit, Status, filter_psms
from .search_doubts import warn_of_shared_runs, warn_of_unknown_decoys
from .whitelist_names import whitelist_names


def plan_search(
    source: LoadedSource[PsmKeys], sources: Sequence[LoadedSource[SourceKeys]]
) -> dict[LoadedFile, Task]:
    """Plans the one task of a `psms` source. The number of its first file is the search's."""
    keys, fasta = source.keys.only(SearchKeys), source.side_files["fasta"]
    needs_database = keys.fasta or keys.in_npas or keys.matching == "fasta"
    database = Database.of(fasta, sources) if needs_database else Database()
    files = [*source.files, *source.side_files["whitelist"]]
    return {files[0]: task(_assemble_search, files, database, keys)}


def _assemble_search(
    report: Report, loaded: Sequence[LoadedFile], searched: Database, keys: SearchKeys
) -> Tables:
    files, database = list(map(EngineFile, loaded)), searched.sequences()
    if not any(file.has("matches") for file in files):
        raise files[0].error(
            "this is a table of proteins, with no single matches. Name the engine's file of PSMs (PSMs.tsv, "
            'msms.txt or psm.tsv), or load a table with counts as `kind = "counts"`, which gives NSAF too.'
        )
    exclusions = Exclusions(keys)
    psms = combine_psms(files, exclusions, keys.equate_il)
    warn_of_unknown_decoys(psms, database, exclusions, report)
    warn_of_shared_runs(psms, files, report)
    filtered = filter_psms(
        psms, files, FdrLimit(keys.psm_fdr, keys.rules == "mspc"), report, keeps_decoys(files, keys)
    )
    catalogue = _catalogue(files, database if keys.fasta else {})
    grouping = Grouping(files, keys, psms, filtered, exclusions, catalogue, database, report)
    groups, peptide_proteins = grouping.groups_and_peptide_proteins()
    runs, experiments = find_experiments(psms.runs, run_folders(psms, files), files, keys, report)

    tables = {
        "search_psm": store_rows.psm_rows(psms, filtered),
        **store_rows.peptide_rows(psms, peptide_proteins, groups),
        **store_rows.group_rows(
            groups, catalogue, whitelist_names(groups, files, keys.rules == "mspc", report)
        ),
        **store_rows.experiment_rows(runs, experiments, keys.amounts),
    }
    if keys.in_npas and database:
        is_grouped = np.isin(tables["search_peptide"]["set_id"], tables["peptide_set_group"]["set_id"])
        counted = (filtered.status == Status.PASSED) & is_grouped[psms.peptide]
        if len(counts := store_rows.peptide_counts(psms, counted, experiments)):
            sequences = with_l_for_i(database, keys.equate_il)
            tables["peptide_rule_abundance"] = peptide_abundances(counts, sequences, keys, report, "warning")
    return tables


def _catalogue(files: Sequence[EngineFile], fasta: dict[str, str]) -> Catalogue:
    """Gathers the lengths and sequences in the source's own files. The proteins sources add theirs in SQL."""
    members = tables_of(files, "members")
    searched = {
        "identifier": list(fasta),
        "length": list(map(len, fasta.values())),
        "sequence": list(fasta.values()),
    }
    with_sequences = [table for table in members if not table["sequence"].null_count]
    return Catalogue([*with_sequences, pa.table(searched), *members, *tables_of(files, "proteins")])
