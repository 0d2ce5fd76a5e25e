"""The task of making one search from the loaded files of a source, and its rows for the store."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa

from ...analytics.arrays import Mask
from ...loaders.errors import listed, quoted, suggestion
from ...loaders.psms.matches import Mark
from ...loaders.report import Report
from ..cache import Cache, Entry
from ..fingerprints import code_version, fingerprint
from ..inputs import Input
from ..peptide_task import database_sequences, peptide_abundances, sequence_inputs
from .experiments import Experiment, find_experiments
from .groups import Group, Grouping, Holders, groups_holding
from .parts import Keys, Part, tables_of
from .proteins import Catalogue
from .spectra import Exclusions, Spectra, Status, Verdicts, gather, judge

_STATUS_WORDS = pa.array([status.name.lower().replace("_", " ").replace("fdr", "FDR") for status in Status])
# These act in SQL, or only name things.
_OTHER_KEYS = (
    "name",
    "path",
    "simulated",
    "min_unique_peptides",
    "require_lengths",
    "protein_weight",
    "peptide_weight",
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

    settings = {key: value for key, value in keys.items() if key not in _OTHER_KEYS}
    files = [item.key for item in (*(part.item for part in parts), *databases)]
    return cache.fetch(fingerprint("search", files, settings, code_version("analytics", "pipeline")), compute)


def _search(
    parts: Sequence[Part], keys: Keys, database: dict[str, str], report: Report
) -> dict[str, pa.Table]:
    if not any(part.has("matches") for part in parts):
        raise parts[0].error(
            "this is a table of proteins, with no single matches. Name the engine's file of PSMs (PSMs.tsv, msms.txt "
            'or psm.tsv), or load a table with counts as `kind = "counts"`, which gives NSAF too.'
        )
    exclusions = Exclusions(keys)
    spectra = gather(parts, exclusions)
    verdicts = judge(spectra, parts, keys, report)
    searched = {
        "identifier": list(database),
        "length": list(map(len, database.values())),
        "sequence": list(database.values()),
    }
    own = [*tables_of(parts, "members"), *tables_of(parts, "proteins")]
    with_sequences = [table for table in tables_of(parts, "members") if not table["sequence"].null_count]
    catalogue = Catalogue.of([*with_sequences, pa.table(searched), *own])
    grouping = Grouping(parts, keys, spectra, verdicts, exclusions, catalogue, database, report)
    groups, holders = grouping.groups_and_holders()
    runs, experiments = find_experiments(spectra.runs, parts, keys, report)

    tables = _peptide_rows(spectra, holders, groups) | _group_rows(groups, catalogue, parts, keys, report)
    tables |= _experiment_rows(runs, experiments, parts[0], keys["amounts"])
    tables["search_psm"] = _psm_rows(spectra, verdicts)
    if keys["in_npas"] and (sequences := database or catalogue.sequences):
        is_grouped = np.isin(tables["search_peptide"]["set_id"], tables["peptide_set_group"]["set_id"])
        counted = (verdicts.status == Status.PASSED) & is_grouped[spectra.peptide]
        limits = keys["min_peptide_length"], keys["max_peptide_length"]
        if len(counts := _peptide_counts(spectra, counted, experiments)):
            tables["peptide_rule_abundance"] = peptide_abundances(
                counts, sequences, limits, report, "warning"
            )
    return tables


def _psm_rows(spectra: Spectra, verdicts: Verdicts) -> pa.Table:
    return pa.table(
        {
            "part": spectra.part,
            "line": spectra.line,
            "run_id": spectra.run,
            "scan": spectra.scan,
            "charge": spectra.charge,
            "peptide_id": spectra.peptide,
            "score": pa.array(spectra.score, from_pandas=True),
            "q_value": pa.array(spectra.q_value, from_pandas=True),
            "status": pa.DictionaryArray.from_arrays(verdicts.status, _STATUS_WORDS),
        }
    )


def _peptide_rows(spectra: Spectra, holders: Holders, groups: Sequence[Group]) -> dict[str, pa.Table]:
    """Set 0 has no proteins. It is also that of the peptides with no passing match."""
    sets = sorted({frozenset(), *holders.values()}, key=sorted)
    number_of = {names: number for number, names in enumerate(sets)}
    set_ids = np.zeros(len(spectra.peptides), np.int32)
    set_ids[list(holders)] = [number_of[names] for names in holders.values()]
    holding = groups_holding(groups, set(sets))
    return {
        "search_peptide": pa.table(
            {"peptide_id": np.arange(len(set_ids)), "peptide": spectra.peptides, "set_id": set_ids}
        ),
        "peptide_set_protein": _rows(
            ["set_id", "identifier"], [(number_of[names], name) for names in sets for name in sorted(names)]
        ),
        "peptide_set_group": _rows(
            ["set_id", "group_id"], [(number_of[names], group) for names in sets for group in holding[names]]
        ),
    }


def _group_rows(
    groups: Sequence[Group], catalogue: Catalogue, parts: Sequence[Part], keys: Keys, report: Report
) -> dict[str, pa.Table]:
    labels = _whitelisted(groups, parts, keys["rules"] == "mspc", report)
    described = [
        (
            number,
            group.name,
            None if np.isnan(group.q_value) else group.q_value,
            group.status,
            group.mark == Mark.NONE,
            label,
        )
        for number, (group, label) in enumerate(zip(groups, labels, strict=True))
    ]
    members = [
        (number, position, name, *catalogue.get(name))
        for number, group in enumerate(groups)
        for position, name in enumerate(group.members, start=1)
        if group.status == "passed"
    ]
    return {
        "search_group": _rows(
            ["group_id", "protein_group", "q_value", "status", "is_target", "whitelist_name"], described
        ),
        "search_member": _rows(["group_id", "member_number", "identifier", "length_aa", "sequence"], members),
    }


def _whitelisted(
    groups: Sequence[Group], parts: Sequence[Part], is_mspc: bool, report: Report
) -> list[str | None]:
    """Each group's names on the whitelist. MSpC takes any part of a description, so P1 would find P12."""
    labels: list[list[str]] = [[] for _ in groups]
    entries = [row for table in tables_of(parts, "whitelist") for row in table.to_pylist()]
    texts = [group.name if is_mspc else group.name.lower() for group in groups]
    unused = []
    for entry in entries:
        wanted = entry["identifier"] if is_mspc else entry["identifier"].lower()
        is_whole = re.compile(rf"(?<![a-z0-9]){re.escape(wanted)}(?![a-z0-9])").search
        found = [
            number
            for number, text in enumerate(texts)
            if wanted in text and (is_mspc or is_whole(text)) and groups[number].mark != Mark.DECOY
        ]
        for number in found:
            labels[number].append(entry["name"])
        unused += [] if found else [entry["identifier"]]
    if unused:
        message = f"No protein group has these entries of the whitelist: {listed(unused)}."
        report.add("warning" if len(unused) == len(entries) else "info", message)
    return ["; ".join(dict.fromkeys(names)) or None for names in labels]


def _experiment_rows(
    runs: Sequence[str], experiments: Sequence[Experiment], first: Part, amounts: Mapping[str, float]
) -> dict[str, pa.Table]:
    names = [experiment.name for experiment in experiments]
    for name in amounts.keys() - set(names):
        raise first.error(f"in `amounts`, there is no experiment {quoted(name)}. {suggestion(name, names)}")
    described = [
        (number, each.name, each.is_folder, each.is_in_pool, amounts.get(each.name))
        for number, each in enumerate(experiments)
    ]
    pairs = [(number, run) for number, experiment in enumerate(experiments) for run in experiment.runs]
    return {
        "search_run": _rows(["run_id", "run"], list(enumerate(runs))),
        "search_experiment": _rows(
            ["experiment_id", "experiment", "is_folder", "is_in_pool", "amount"], described
        ),
        "experiment_run": _rows(["experiment_id", "run_id"], pairs),
    }


def _peptide_counts(spectra: Spectra, counted: Mask, experiments: Sequence[Experiment]) -> pa.Table:
    """As a peptides source gives them, for the experiments that are merged into NPAS."""
    merged = _rows(
        ["position", "run"],
        [
            (number, run)
            for number, each in enumerate(experiments)
            for run in each.runs
            if not each.is_in_pool
        ],
    )
    matches = pa.table(
        {
            "run": spectra.run[counted].astype(np.int64),
            "place": spectra.peptide[counted],
            "line": spectra.line[counted],
        }
    )
    if not len(matches):
        return matches
    counts = (
        matches.join(merged, "run", join_type="inner")
        .group_by(["position", "place"])
        .aggregate([("line", "min"), ("line", "count")])
    )
    counts = counts.sort_by([("position", "ascending"), ("place", "ascending")])
    renamed = counts.rename_columns({"line_min": "line", "line_count": "spectral_count"})
    return renamed.append_column("peptide", spectra.peptides.take(counts["place"]))


def _rows(names: Sequence[str], rows: Sequence[Sequence[object]]) -> pa.Table:
    return pa.table(list(map(list, zip(*rows, strict=True))) or [[]] * len(names), list(names))
