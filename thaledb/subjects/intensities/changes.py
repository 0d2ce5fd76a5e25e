"""The tests of each source's contrasts: of its proteins, of its compartments, and within those."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...analytics.arrays import Floats, Mask, row_means
from ...engine.analysis import Analysis
from ...loaders.errors import quoted
from ...loaders.report import Report
from ..arrow_columns import labelled, logarithms, matrix, with_nulls
from ..source_notes import noted

if TYPE_CHECKING:
    from ...analytics.intensities.changes import Changes


@dataclass(frozen=True)
class _Source:
    """One source's protein groups and design, and how its changes are called."""

    groups: pa.Table
    factors: Mapping[str, Mapping[str, str]]
    is_counted: bool
    call_fdr: float
    marker_set: str | None

    @cached_property
    def values(self) -> Floats:
        return (matrix if self.is_counted else logarithms)(self.groups["amounts"])

    def compare(self, contrast: Mapping[str, Any], samples: pa.Table, report: Report) -> dict[str, pa.Table]:
        """Tests one contrast, and returns its rows by table name."""
        from ...analytics.intensities.changes import is_replicated
        from ...analytics.intensities.compartments import compare_intensities, compare_spectra
        from .blocks import contrast_design

        design, pairs = contrast_design(
            contrast, samples["sample"].to_pylist(), samples["is_test"].to_pylist(), self.factors, report
        )
        values = self.values[:, samples["sample_number"].to_numpy() - 1] - samples["log2_offset"].to_numpy()
        is_found = values > 0 if self.is_counted else ~np.isnan(values)
        is_seen = is_found.any(axis=1)
        values, is_found = values[is_seen], is_found[is_seen]
        groups = self.groups.drop_columns("amounts").filter(is_seen)
        coded = groups["compartment"].combine_chunks().dictionary_encode()
        compartments = np.array(coded.indices.fill_null(-1), np.intp)
        rules = design, contrast["min_fold_change"], contrast["trend"]
        if self.is_counted:
            found, log2_mean = compare_spectra(values, compartments, *rules), np.log2(values.mean(axis=1))
        else:
            n_peptides = np.array(groups["n_peptides"], np.float64)
            found = compare_intensities(values, n_peptides, compartments, *rules)
            log2_mean = row_means(values)
        has_replicates = is_replicated(design)
        # Counts without replicates are often compared for their compositions alone.
        if np.isnan(found.proteins.p_value).all() and (has_replicates or not self.is_counted):
            report.warn(
                f"The contrast {quoted(contrast['contrast'])} has fold changes, but no p-values. Those need "
                "two replicates of each condition, which differ."
            )
        in_test, in_control = is_found[:, design.is_test], is_found[:, ~design.is_test]
        calls = self._calls(found.proteins)
        calls[has_replicates & _is_only_in(in_test, in_control)] = "test only"
        calls[has_replicates & _is_only_in(in_control, in_test)] = "control only"
        proteins = {
            **{name: groups[name] for name in ("group_number", "protein_group", "protein_id", "compartment")},
            "n_test": in_test.sum(axis=1),
            "n_control": in_control.sum(axis=1),
            **_columns(found.proteins),
            "call": calls,
            **_columns(
                found.within, ("log2_within_compartment", "p_within_compartment", "q_within_compartment")
            ),
            "log2_mean": log2_mean,
        }
        changed_within = compartments[found.within.q_value < self.call_fdr]
        of_compartments = {
            "compartment": coded.dictionary,
            "n_markers": found.n_markers,
            **_columns(found.compartments),
            "call": self._calls(found.compartments),
            "n_changed_within": np.bincount(changed_within, minlength=len(coded.dictionary)),
        }
        return {
            "contrast_sample": samples.select(["sample", "is_test"]).append_column(
                "pair", pa.array(pairs) if pairs else pa.nulls(len(samples), pa.string())
            ),
            "protein_contrast": pa.table(proteins),
            "compartment_contrast": labelled(
                pa.table(of_compartments).filter(found.n_markers > 0), marker_set=self.marker_set or ""
            ),
        }

    def _calls(self, changes: "Changes") -> np.typing.NDArray[np.str_]:
        is_called = changes.q_value < self.call_fdr
        return np.select(
            [np.isnan(changes.q_value), ~is_called, changes.log2_fold_change > 0],
            ["too few values", "unchanged", "up"],
            "down",
        )


def _is_only_in(one: Mask, other: Mask) -> Mask:
    return np.asarray(one.all(axis=1) & ~other.any(axis=1))


def _columns(changes: "Changes", names: tuple[str, ...] = ()) -> dict[str, pa.Array]:
    return dict(zip(names or changes._fields, map(with_nulls, changes), strict=True))


def _test_source(
    _: Report,
    source: str,
    file_id: int,
    is_counted: bool,
    call_fdr: float,
    marker_set: str | None,
    groups: pa.Table,
    samples: pa.Table,
    contrasts: pa.Table,
    design: pa.Table,
) -> dict[str, pa.Table]:
    from threadpoolctl import threadpool_limits

    factors: dict[str, dict[str, str]] = defaultdict(dict)
    for row in design.to_pylist():
        factors[row["factor"]][row["sample"]] = row["value"]
    own = _Source(groups, dict(factors), is_counted, call_fdr, marker_set)

    def compare_all(report: Report) -> dict[str, pa.Table]:
        parts = defaultdict(list)
        for contrast in contrasts.to_pylist():
            compared = samples.filter(pc.equal(samples["contrast"], contrast["contrast"]))
            for name, rows in own.compare(contrast, compared, report).items():
                parts[name].append(labelled(rows, source=source, contrast=contrast["contrast"]))
        return {name: pa.concat_tables(tables) for name, tables in parts.items()}

    # One thread for each product keeps the digits the same whatever the number of processors.
    with threadpool_limits(1):
        return noted("contrast_note", file_id, compare_all)


CHANGES = Analysis(
    fills=("contrast_sample", "protein_contrast", "compartment_contrast", "contrast_note"),
    jobs="change_jobs",
    inputs={
        "groups": "compared_groups",
        "samples": "compared_samples",
        "contrasts": "compared_contrasts",
        "design": "source_design",
    },
    compute=_test_source,
)
