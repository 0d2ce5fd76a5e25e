"""Marker sets and location tables: a protein and where it is, from two columns or a SUBA export."""

from itertools import compress, product

import numpy as np
import pyarrow as pa

from ..columns.compartments import compartments_of, names_compartment
from ..columns.protein_column import ID_HEADERS, drop_non_proteins, find_id_column
from ..errors import counted, quoted
from ..identifiers import LOCUS, looks_like_identifier
from ..io.files import InputFile
from ..report import Report
from ..table import Layout, Table, read_table
from . import location_evidence, uniprot_locations
from .options import MarkerOptions

LAYOUT = Layout(
    {
        "id": ID_HEADERS,
        "compartment": (
            *("compartment", "location_consensus", "Location SUBAcon", "SUBAcon", "markers", "marker"),
            *("location", "locations", "subcellular location", "localisation", "localization", "organelle"),
            *(
                "subcellular localisation",
                "subcellular localization",
                uniprot_locations.HEADER,
                "category",
                "class",
                "label",
            ),
        ),
        "score": location_evidence.SCORE_HEADERS,
        "fluorescence": location_evidence.FLUORESCENCE_HEADERS,
    },
    is_value=lambda cell: looks_like_identifier(cell) or (len(cell) < 200 and names_compartment(cell)),
)


def load(file: InputFile, options: MarkerOptions, report: Report) -> dict[str, pa.Table]:
    """Reads proteins and their locations. Returns the tables `input_location` and `input_fluorescence`."""
    table = read_table(file.read(), LAYOUT, options, report)
    location_columns = table.columns_where(uniprot_locations.is_comment) or table.columns_where(
        names_compartment
    )
    id_column = find_id_column(table, other_than=location_columns)
    candidates = [column for column in location_columns or table.text_columns() if column != id_column]
    label_column = table.require("compartment", "locations", candidates)
    if location_columns and label_column not in location_columns and "compartment" not in options.columns:
        label_column = _column_of_locations(table, label_column, location_columns)
    drop_non_proteins(table, id_column)

    fluorescence = location_evidence.fluorescence(table, id_column)
    labels = _labels(table, label_column, options)
    row_compartments = list(map(compartments_of, labels))
    names = _identifiers(table, id_column)
    pairs = [pair for row in zip(names, row_compartments, strict=True) for pair in product(*row)]
    counts = np.array(
        [len(row_names) * len(each) for row_names, each in zip(names, row_compartments, strict=True)],
        np.int64,
    )
    located = table.drop(counts == 0, "no location")
    rows = np.repeat(np.arange(len(table)), counts[located])
    compartments = [compartment for _, compartment in pairs]
    locations = {
        "line": table.lines[rows],
        "identifier": pa.array([name for name, _ in pairs], pa.large_string()),
        "label": pa.array(labels, pa.large_string()).filter(located).take(rows),
        "compartment": compartments,
    }
    if options.high_confidence:
        if (scores := location_evidence.scores(table, rows, compartments)) is None:
            raise table.error(
                '`high_confidence` needs scores. Name their column with `columns = { score = "..." }`.'
            )
        locations["score"] = pa.array(scores, from_pandas=True)
    elif (column := table.find("score")) is not None:
        message = f"The scores in {quoted(table.names[column])} are used only with `high_confidence = true`."
        report.add("warning" if "score" in options.columns else "info", message, table.header_line)
    return {"input_location": pa.table(locations), "input_fluorescence": fluorescence}


def _labels(table: Table, column: int, options: MarkerOptions) -> list[str]:
    """Returns each row's locations. With `evidence`, it first leaves out the rows that lack it."""
    cells = [cell or "" for cell in table.text(column).to_pylist()]
    labels = list(map(uniprot_locations.plain_label, cells))
    if options.evidence == "any":
        return labels
    if not any(map(uniprot_locations.has_evidence, cells)):
        raise table.error(
            f'`evidence = "experimental"` needs the codes in UniProt\'s "{uniprot_locations.HEADER}", '
            f"such as {{ECO:0000269}}, but {quoted(table.names[column])} has none. To read all locations, "
            "remove that key."
        )
    shown = list(map(uniprot_locations.experimental_label, cells))
    n_all, n_shown = (np.array([len(compartments_of(label)) for label in each]) for each in (labels, shown))
    if (is_reduced := (n_shown > 0) & (n_shown < n_all)).any():
        table.report.info(
            f"In {counted(int(is_reduced.sum()), 'row')}, further locations without experimental evidence "
            "were passed over.",
            int(table.lines[is_reduced][0]),
        )
    kept = table.drop((n_all > 0) & (n_shown == 0), "no location with experimental evidence")
    return list(compress(shown, kept))


def _identifiers(table: Table, id_column: int) -> list[list[str]]:
    """Returns the identifiers of each row: its loci if a UniProt export gives them, or else its own.

    Loci need no aliases. A row may have several, since genes for one sequence share an entry.
    """
    written = table.text(id_column).to_pylist()
    if "id" in table.options.columns or not (loci := table.named(["Gene Names (ordered locus)"])):
        return [[name] for name in written]
    return [
        LOCUS.findall(cell or "") or [name]
        for name, cell in zip(written, table.text(loci[0]).to_pylist(), strict=True)
    ]


def _column_of_locations(table: Table, headed: int, location_columns: list[int]) -> int:
    """Returns the `headed` column if it names any compartment, or else one that does, with a warning.

    A header like "Marker" or "class" may stand over something else than locations.
    """
    if any(map(names_compartment, table.text(headed).drop_null().unique().to_pylist())):
        return headed
    column = next(
        (column for column in table.find_all("compartment") if column in location_columns),
        location_columns[0],
    )
    table.report.warn(
        f"Locations were read from {quoted(table.names[column])}, since {quoted(table.names[headed])} "
        'names no known compartment. To choose, set `columns = { compartment = "..." }`.',
        table.header_line,
    )
    return column
