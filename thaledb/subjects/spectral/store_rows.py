"""A search as rows of the store's tables."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa

from ...analytics.arrays import Mask
from ...loaders.spectral.psms.matches import Mark
from ..arrow_columns import with_nulls
from .combined_psms import Psms
from .experiments import Experiment
from .peptide_matching import Catalogue
from .protein_groups import Group, PeptideProteins, groups_by_protein_set
from .psm_filter import FilteredPsms, Status


def psm_rows(psms: Psms, filtered: FilteredPsms) -> pa.Table:
    return pa.table(
        {
            "part": psms.file_index,
            "line": psms.line,
            "run_id": psms.run,
            "scan": psms.scan,
            "charge": psms.charge,
            "peptide_id": psms.peptide,
            "score": with_nulls(psms.score),
            "q_value": with_nulls(filtered.q_value),
            "status": pa.DictionaryArray.from_arrays(filtered.status, [status.words for status in Status]),
        }
    )


def peptide_rows(
    psms: Psms, peptide_proteins: PeptideProteins, groups: Sequence[Group]
) -> dict[str, pa.Table]:
    """Numbers the sets of proteins that peptides are in. Set 0 is empty, and takes those that failed too."""
    sets = sorted({frozenset(), *peptide_proteins.values()}, key=sorted)
    number_of = {names: number for number, names in enumerate(sets)}
    set_ids = np.zeros(len(psms.peptides), np.int32)
    set_ids[list(peptide_proteins)] = [number_of[names] for names in peptide_proteins.values()]
    containing = groups_by_protein_set(groups, set(sets))
    return {
        "search_peptide": pa.table(
            {"peptide_id": np.arange(len(set_ids)), "peptide": psms.peptides, "set_id": set_ids}
        ),
        "peptide_set_protein": _rows(
            ["set_id", "identifier"], [(number_of[names], name) for names in sets for name in sorted(names)]
        ),
        "peptide_set_group": _rows(
            ["set_id", "group_id"],
            [(number_of[names], group) for names in sets for group in containing[names]],
        ),
    }


def group_rows(
    groups: Sequence[Group], catalogue: Catalogue, labels: Sequence[str | None]
) -> dict[str, pa.Table]:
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


def experiment_rows(
    runs: Sequence[str], experiments: Sequence[Experiment], amounts: Mapping[str, float]
) -> dict[str, pa.Table]:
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


def peptide_counts(psms: Psms, counted: Mask, experiments: Sequence[Experiment]) -> pa.Table:
    """Counts each peptide's PSMs as a peptides source gives them, in the experiments that go into NPAS."""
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
            "run": psms.run[counted].astype(np.int64),
            "peptide_id": psms.peptide[counted],
            "line": psms.line[counted],
        }
    )
    if not len(matches):
        return matches
    counts = (
        matches.join(merged, "run", join_type="inner")
        .group_by(["position", "peptide_id"])
        .aggregate([("line", "min"), ("line", "count")])
    )
    counts = counts.sort_by([("position", "ascending"), ("peptide_id", "ascending")])
    renamed = counts.rename_columns({"line_min": "line", "line_count": "spectral_count"})
    return renamed.append_column("peptide", psms.peptides.take(counts["peptide_id"]))


def _rows(names: Sequence[str], rows: Sequence[Sequence[object]]) -> pa.Table:
    return pa.table(list(map(list, zip(*rows, strict=True))) or [[]] * len(names), list(names))
