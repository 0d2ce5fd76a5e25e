"""A Skyline report of transition areas: a row for each transition and replicate, or pivoted."""

from fnmatch import fnmatchcase

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns import skyline
from ..columns.isotope_labels import heavy_flags
from ..columns.protein_column import ID_HEADERS, drop_non_proteins
from ..errors import listed, quoted
from ..identifiers import looks_like_identifier
from ..io.files import InputFile
from ..options import SampleOptions
from ..report import Report
from ..table import Layout, Table, read_table
from ..table.rows import as_mask

LAYOUT = Layout(
    {
        "id": ("Protein Name", "Protein", *ID_HEADERS),
        "sequence": (*skyline.MODIFIED_HEADERS, "Peptide Sequence", "Peptide", "sequence"),
        "sample": ("Replicate Name", "Replicate", "sample", "File Name"),
        "label": skyline.LABEL_HEADERS,
        "area": (),
    },
    is_value=lambda cell: looks_like_identifier(cell) or cell.isdigit(),
)
# What tells the rows of one peptide apart. With a transition in each row, a total is repeated in each.
_TRANSITION_HEADERS = ("Fragment Ion", "Transition", "Product Mz", "Product Charge")
_PRECURSOR_HEADERS = ("Precursor", "Precursor Charge", "Precursor Mz", "File Name")


def load(file: InputFile, options: SampleOptions, report: Report) -> dict[str, pa.Table]:
    """Reads a Skyline report. Returns the table `input_srm`, with a row for each area."""
    table = read_table(file.read(), LAYOUT, options, report)
    proteins, peptides = _protein_column(table), table.require("sequence", "peptides")
    drop_non_proteins(table, proteins)
    table.drop(table.is_missing(peptides), "no peptide", "warning")
    is_total, replicates = _areas(table)
    for flag_column in () if is_total else table.named(["Quantitative"]):
        table.drop(
            table.matches(flag_column, "(?i)^(false|falsch|faux)$"), "transitions that are not quantitative"
        )
    if "" not in replicates:
        replicates = {name: replicates[name] for name in _chosen_replicates(table, list(replicates), options)}
    elif options.samples:
        names = table.text(table.find("sample")).fill_null(file.stem)
        chosen = _chosen_replicates(table, names.unique().to_pylist(), options)
        table.drop(~as_mask(pc.is_in(names, pa.array(chosen, names.type))), "of other samples")
    columns = [column for roles in replicates.values() for column in roles.values()]
    table.drop(np.isfinite(table.numbers(columns)).sum(axis=0) == 0, "no area")

    label, sample = table.find("label"), table.find("sample")
    if sample is not None and "" in replicates:
        table.refuse(table.is_missing(sample), sample, "names no replicate.")
    is_heavy = np.zeros(len(table), np.bool_) if label is None else as_mask(heavy_flags(table, label))
    details = map(table.text, table.named([*_PRECURSOR_HEADERS, *(() if is_total else _TRANSITION_HEADERS)]))
    part = pc.binary_join_element_wise(
        table.text(None), *details, pa.scalar("|", pa.large_string()), null_handling="replace"
    )
    common = {
        "line": table.lines,
        "identifier": table.text(proteins),
        "peptide": table.text(peptides),
        "part": part,
    }
    areas = dict(zip(columns, table.numbers(columns), strict=True))
    rows = pa.concat_tables(
        pa.table(
            common
            | {
                "sample": table.text(None if name else sample).fill_null(name or file.stem),
                "is_heavy": is_heavy if role == "intensity" else np.full(len(table), role == "heavy"),
                "area": areas[column],
            }
        ).filter(~np.isnan(areas[column]))
        for name, roles in replicates.items()
        for role, column in roles.items()
    )
    report.info(f"The samples are {listed(rows['sample'].unique().to_pylist())}.", table.header_line)
    names_transitions = bool(table.named(_TRANSITION_HEADERS))
    if sample is None and "" in replicates and (is_total or names_transitions):
        _warn_of_pooling(rows, report)
    return {"input_srm": _without_repeats(rows, is_total, names_transitions, report)}


def _protein_column(table: Table) -> int:
    """Finds the column of proteins, and prefers one with an identifier in every row.

    Skyline's name for a protein may be a description, with the accession in another column.
    """
    named, with_identifiers = table.find_all("id"), table.columns_where(looks_like_identifier)
    complete = (
        column for column in named if column in with_identifiers and not table.is_missing(column).any()
    )
    column = next(complete, None)
    return table.require("id", "proteins") if column is None else column


def _areas(table: Table) -> tuple[bool, dict[str, dict[str, int]]]:
    """Returns whether the areas are totals over transitions, and their columns by replicate and label."""
    if (chosen := table.find("area")) is not None:
        return "total" in table.headers[chosen].lower(), {"": {"intensity": chosen}}
    measure, replicates = skyline.area_columns(table, (skyline.AREA, skyline.TOTAL_AREA))
    if not replicates:
        table.require("area", "areas")
    sample = table.find("sample")
    if sample is None:
        if len(replicates) > 1:
            replicates.pop("", None)
    elif "" in replicates or list(replicates) == ["light"]:
        # A report that is pivoted by label has only "light Area" if there are no standards.
        replicates = {"": replicates.get("") or replicates["light"]}
    elif len(table.text(sample).drop_null().unique()) > 1:
        raise table.error(
            f"the replicates are in {quoted(table.names[sample])}, but the headers of the areas name "
            f'{listed(replicates)}. Name the one to read with `columns = {{ area = "..." }}`.'
        )
    return measure != skyline.AREA, replicates


def _chosen_replicates(table: Table, names: list[str], options: SampleOptions) -> list[str]:
    """Returns the replicates that the manifest's `samples` matches, or all if it is not set."""
    patterns = list(map(str, options.samples or ["*"]))
    for pattern in patterns:
        if not any(name == pattern or fnmatchcase(name, pattern) for name in names):
            raise table.error(f"`samples` names {quoted(pattern)}, but the replicates are {listed(names)}.")
    return [name for name in names if any(name == each or fnmatchcase(name, each) for each in patterns)]


def _warn_of_pooling(rows: pa.Table, report: Report) -> None:
    """Warns if one transition or peptide has several areas, which may be of different replicates."""
    keys = ["identifier", "peptide", "is_heavy", "part"]
    if len(rows.group_by(keys).aggregate([])) < len(rows.group_by([*keys, "area"]).aggregate([])):
        report.warn(
            "No column of replicates is recognised, so several areas of one transition or peptide were "
            'summed. If they are of several replicates, set `columns = { sample = "..." }`.'
        )


def _without_repeats(rows: pa.Table, is_total: bool, names_transitions: bool, report: Report) -> pa.Table:
    """Keeps one of the rows that repeat an area, and removes the column `part`.

    Two transitions may have one area by chance, but not one name too. So repeats are removed only if the
    areas are totals or the transitions are named.
    """
    if not (is_total or names_transitions):
        return rows.drop_columns("part")
    keys = ["identifier", "peptide", "sample", "is_heavy", "part", "area"]
    distinct = (
        rows.group_by(keys, use_threads=False).aggregate([("line", "min")]).rename_columns([*keys, "line"])
    )
    n_repeats = np.count_nonzero(rows["area"]) - np.count_nonzero(distinct["area"])
    if n_repeats and not is_total:
        report.warn(
            "Areas that repeat an earlier row's, of the same transition and replicate, were counted once: "
            f"{n_repeats:,}."
        )
    return distinct.drop_columns("part")
