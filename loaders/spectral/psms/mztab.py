"""mzTab 1.0, which has a row for each match and each of its proteins."""

import re
from collections import defaultdict
from urllib.parse import unquote

import pyarrow as pa

from ...columns.peptide_sequences import Modification, signed
from ...errors import InputError
from ...io.files import InputFile
from ...report import Report
from ...table import Layout, read_rows
from ...table.numbers import is_missing
from ..options import PsmOptions
from .matches import Collector, Hit, Mark, Precursor, Traits, whole_number
from .spectrum_names import scan_in

_NEEDED = ("sequence", "accession", "spectra_ref")


def load(file: InputFile, options: PsmOptions, report: Report) -> dict[str, pa.Table]:
    """Reads the PSM section of an mzTab file. Returns the tables `matches` and `about`."""
    rows = read_rows(file.read(), Layout({}, ragged=True), options, report)
    metadata: dict[str, str] = {}
    header: list[str] = []
    spectra: dict[tuple[str, str], list[Hit]] = defaultdict(list)
    for index, (section, line) in enumerate(
        zip(rows.column(0).to_pylist(), rows.lines.tolist(), strict=True)
    ):
        if section == "MTD" and len(row := rows.row(index)) > 2:
            metadata[row[1]] = row[2]
        elif section == "PSH":
            header = [_score_name(cell, metadata) for cell in rows.row(index)]
            if lacking := [name for name in _NEEDED if name not in header]:
                raise InputError(f"the header of the PSM section has no {lacking[0]}.", line)
        elif section == "PSM":
            if len(row := rows.row(index)) < len(header) or any(row[len(header) :]):
                raise InputError(
                    f"this row has {len(row)} cells, but the PSH line above has {len(header)}.", line
                )
            cells = dict(zip(header, row, strict=False))
            spectra[_spectrum_key(cells, line)].append(_hit(cells, line))
    if not header:
        raise InputError("this mzTab file has no PSM section, so there are no spectra to count.")

    if metadata.get("ms_run[1]-location", "").endswith(".apl"):
        report.warn(
            "The runs of this file are MaxQuant's own peak lists, and no raw files. Pool them with "
            "`experiments`, or load msms.txt."
        )
    collector = Collector(
        report, options, drop_reason="further proteins of a match, or not the best match of their spectrum"
    )
    for (reference, _), hits in spectra.items():
        run, _, spectrum = reference.partition(":")
        collector.add(unquote(metadata.get(f"{run}-location", run)), scan_in(spectrum), hits)
    return collector.finish(Traits())


def _score_name(header: str, metadata: dict[str, str]) -> str:
    """Returns the name that the metadata give a column's score, or else the header itself.

    The metadata name each score as in [MS, MS:1001171, Mascot:score, ].
    """
    named = metadata.get(f"psm_{header}", "").split(",")
    return named[2].strip() if len(named) > 2 else header


def _spectrum_key(cells: dict[str, str], line: int) -> tuple[str, str]:
    """Returns a key that is the same for all rows of which only the best is kept.

    Rows of one match share its PSM_ID. Where ranks are given, all matches of a spectrum compete.
    """
    reference = cells["spectra_ref"].partition("|")[0]
    is_ranked = not is_missing(reference) and not is_missing(_optional_cell(cells, "rank"))
    return reference, "" if is_ranked else cells.get("PSM_ID", str(line))


def _optional_cell(cells: dict[str, str], ending: str) -> str:
    """Returns the cell of the `opt_` column whose name has this ending, or "" if there is none."""
    return next((cell for name, cell in cells.items() if re.fullmatch(rf"opt_.*_{ending}", name)), "")


def _hit(cells: dict[str, str], line: int) -> Hit:
    is_decoy = _optional_cell(cells, "decoy_peptide").lower() in ("1", "true")
    proteins = [] if is_missing(cells["accession"]) else re.split(r"[,;]\s*", cells["accession"])
    return Hit(
        line,
        whole_number(_optional_cell(cells, "rank")) or 1,
        cells["sequence"],
        proteins,
        cells,
        Mark.DECOY if is_decoy else Mark.NONE,
        whole_number(cells.get("charge")),
        # The format asks for seconds, but some programs write minutes.
        Precursor(
            _modifications(cells.get("modifications", "")),
            cells.get("retention_time", "").partition("|")[0],
            mz=cells.get("exp_mass_to_charge"),
        ),
    )


def _modifications(cell: str) -> list[Modification]:
    """Reads the modifications from a cell like `3|4-UNIMOD:21,8-CHEMMOD:+15.99`.

    What is in square brackets are scores and neutral losses, and is skipped.
    """
    items = (item.strip() for item in re.sub(r"\[[^\]]*\]", "", cell).split(","))
    found = (re.fullmatch(r"(?:(\d+)[\d|]*-|null-)?(?:CHEMMOD:)?([^|]*)", item) for item in items)
    return [
        (whole_number(each[1]), signed(each[2]))
        for each in found
        if each and not (is_missing(each[2]) or each[2] == "0")
    ]
