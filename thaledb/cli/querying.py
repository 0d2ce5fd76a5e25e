"""The commands that put a question to a store."""

import os
import sys
from pathlib import Path

import click

from ..errors import ThaledbError
from ..export.cell_text import write_delimited
from .output import print_query
from .terminal import format_option, reading_store, store_option, verbatim_option


@click.command(context_settings={"ignore_unknown_options": True})  # a query may start with a -- comment
@click.argument("query")
@store_option
@format_option
@verbatim_option
def sql(query: str, store: Path, output_format: str | None, verbatim: bool) -> None:
    """Run read-only DuckDB SQL on the store. A QUERY of - is read from standard input.

    \b
    Examples:
      thaledb sql "from sample_composition where compartment = 'MT'"
      thaledb sql "from npas" --format parquet > npas.parquet
    """
    text = (sys.stdin.buffer.read() if query == "-" else os.fsencode(query)).decode("utf-8-sig", "replace")
    with reading_store(store) as connection:
        if not connection.extract_statements(text):
            raise ThaledbError("The query is empty.")
        print_query(connection, text, output_format, verbatim=verbatim)


@click.command()
@click.argument("file")
@store_option
@click.option(
    "--markers", metavar="SET", help="The marker set; by default the store's `default_markers`, or its first."
)
@click.option("--reference", metavar="FILE", help="A list whose proteins stand in for the whole proteome.")
@click.option("--tissue", help="One of PaxDb's organs, such as root, whose NPAS is the reference.")
@format_option
@click.option("--column", help="If FILE is a table: its column of identifiers, by header or number.")
@click.option(
    "--count-column", help="If FILE is a table: keep only the rows with a count above 0 in this column."
)
@click.option("--sheet", help="If FILE is a workbook: its sheet, by name or number.")
@click.option("--reference-column", help="As --column, for the reference.")
@click.option("--reference-count-column", help="As --count-column, for the reference.")
@click.option("--reference-sheet", help="As --sheet, for the reference.")
@click.option(
    "--matches",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Write what became of each identifier there, as CSV.",
)
@click.option(
    "--contaminants",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Write the proteins that contribute most to each minor compartment there, as CSV.",
)
def mmap(
    file: str,
    store: Path,
    markers: str | None,
    reference: str | None,
    output_format: str | None,
    matches: Path | None,
    tissue: str | None,
    contaminants: Path | None,
    **choices: str | None,
) -> None:
    """Estimate the organelle composition of the protein list in FILE (- for standard input).

    Loci, accessions and gene symbols may be parted by line ends, commas, tabs or spaces, or stand in a
    table. Each compartment's share of the protein is estimated twice: npas_org is the published method,
    and detection_share is nearer to what is measured, above all in long lists.

    \b
    Examples:
      thaledb mmap mitochondria.txt --markers suba4
      thaledb mmap purified.xlsx --reference crude.txt --format csv
    """
    from ..subjects.composition.list_matching import Match
    from . import mmap_steps

    if file == reference == "-":
        raise ThaledbError("Only one of the two lists can come from standard input.")
    with reading_store(store) as connection:
        marker_set = mmap_steps.choose_marker_set(connection, markers)
        listed = mmap_steps.read_and_match(connection, file, choices)
        compared = (
            None
            if reference is None
            else mmap_steps.read_and_match(connection, reference, choices, "reference-")
        )
        if matches:
            with matches.open("w", encoding="utf-8", newline="") as stream:
                write_delimited(stream, Match._fields, listed)
        mmap_steps.print_composition(
            connection, listed, marker_set, compared, tissue, output_format, contaminants
        )
