"""mzTab 1.0, which has a row for each match and each of its proteins."""

import re
from collections import defaultdict
from collections.abc import Iterable
from urllib.parse import unquote

import pyarrow as pa
import pyarrow.compute as pc

from ...columns.peptide_sequences import Modification, signed
from ...columns.protein_lists import listed_proteins
from ...errors import InputError
from ...io.files import InputFile
from ...report import Report
from ...table import Layout, read_rows
from ...table.numbers import is_missing
from ...table.rows import as_mask
from ..options import PsmOptions
from .hits import Collector, Hit, Precursor, Spectrum
from .matches import Traits, whole_number
from .spectrum_names import located_runs, run_of_file, scan_in

_SCORE = re.compile(r"(?i)search_engine_score\[")
_NEEDED = ("sequence", "accession", "spectra_ref")


def load(file: InputFile, options: PsmOptions, report: Report) -> dict[str, pa.Table]:
    """Reads the PSM section of an mzTab file. Returns the tables `matches` and `about`."""
    rows = read_rows(file.read(), Layout({}, ragged=True), options, report)
    metadata: dict[str, str] = {}
    header: list[str] = []
    scores: set[str] = set()
    spectra: dict[tuple[str, str], list[Hit]] = defaultdict(list)
    sections = pc.ascii_upper(rows.column(0))
    narrowest = int(min(rows.widths[as_mask(pc.equal(sections, "PSM"))], default=0))
    for index, (section, line) in enumerate(zip(sections.to_pylist(), rows.lines.tolist(), strict=True)):
        if section == "MTD" and len(row := rows.row(index)) > 2:
            metadata[row[1].lower()] = row[2]
        elif section == "PSH":
            header = [_score_name(cell, metadata) for cell in rows.row(index)]
            scores = {name for name, cell in zip(header, rows.row(index), strict=True) if _SCORE.match(cell)}
            if lacking := [name for name in _NEEDED if name not in header]:
                raise InputError(f"the header of the PSM section has no {lacking[0]}.", line)
        elif section == "PSM":
            row = rows.row(index)
            # Only a separator that ends every row is no sign that values have shifted.
            if not len(header) <= len(row) <= max(len(header), narrowest) or any(row[len(header) :]):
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
    collector, runs = Collector(report, options, scores), _runs(metadata, spectra, run_of_file(file.stem))
    for (reference, _), hits in spectra.items():
        run, _, spectrum = reference.partition(":")
        collector.add(Spectrum(runs[run], scan_in(spectrum), spectrum or None), hits)
    return collector.finish(Traits())


def _runs(metadata: dict[str, str], keys: Iterable[tuple[str, str]], file_run: str) -> dict[str, str]:
    """Names the run of each `ms_run[n]` that the matches refer to."""
    ids = dict.fromkeys(reference.partition(":")[0] for reference, _ in keys)
    locations = {run: unquote(metadata.get(f"{run.lower()}-location", "")) for run in ids}
    return located_runs({run: "" if is_missing(text) else text for run, text in locations.items()}, file_run)


def _score_name(header: str, metadata: dict[str, str]) -> str:
    """Returns the name that the metadata give a column's score, or else the header itself.

    The metadata name each score as in [MS, MS:1001171, Mascot:score, ].
    """
    named = metadata.get(f"psm_{header.lower()}", "").split(",")
    header = header if header.lower().startswith("opt_") else header.lower()
    return ",".join(named[2:-1] or named[2:]).strip(' "') or header


def _spectrum_key(cells: dict[str, str], line: int) -> tuple[str, str]:
    """Returns a key that is the same for all rows of which only the best is kept.

    Those are all matches of a spectrum where ranks are given, and else the rows of one match's proteins.
    """
    reference = cells["spectra_ref"].partition("|")[0]
    if is_missing(reference):
        match_id = cells.get("psm_id", "")
        return "", str(line) if is_missing(match_id) else f"{match_id} {cells['sequence']}"
    return reference, cells["sequence"] if is_missing(_optional_cell(cells, "rank")) else ""


def _optional_cell(cells: dict[str, str], ending: str) -> str:
    """Returns the cell of the `opt_` column whose name has this ending, or "" if there is none."""
    return next((cell for name, cell in cells.items() if re.fullmatch(rf"(?i)opt_.*_{ending}", name)), "")


def _hit(cells: dict[str, str], line: int) -> Hit:
    proteins = [] if is_missing(cells["accession"]) else listed_proteins(cells["accession"], ",")
    return Hit(
        line,
        whole_number(_optional_cell(cells, "rank")),
        cells["sequence"],
        proteins,
        cells,
        charge=whole_number(cells.get("charge")),
        # The format asks for seconds, but some programs write minutes.
        precursor=Precursor(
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
