"""A search as rows of the store's tables."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa

from ...analytics.arrays import Mask
from ...loaders.spectral.psms.matches import Mark
from .experiments import Experiment
from .groups import Group, Holders, groups_holding
from .proteins import Catalogue
from .spectra import Spectra
from .verdicts import Status, Verdicts


def psm_rows(spectra: Spectra, verdicts: Verdicts) -> pa.Table:
    return pa.table(
        {
            "part": spectra.part,
            "line": spectra.line,
            "run_id": spectra.run,
            "scan": spectra.scan,
            "charge": spectra.charge,
            "peptide_id": spectra.peptide,
            "score": pa.array(spectra.score, from_pandas=True),
            "q_value": pa.array(verdicts.q_value, from_pandas=True),
            "status": pa.DictionaryArray.from_arrays(verdicts.status, [status.words for status in Status]),
        }
    )


def peptide_rows(spectra: Spectra, holders: Holders, groups: Sequence[Group]) -> dict[str, pa.Table]:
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


def peptide_counts(spectra: Spectra, counted: Mask, experiments: Sequence[Experiment]) -> pa.Table:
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
