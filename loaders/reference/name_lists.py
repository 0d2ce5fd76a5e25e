"""Cells that list the loci, accessions or gene symbols of a protein, and the rows of `input_alias`."""

import re
from collections.abc import Sequence

import pyarrow as pa

from ..errors import listed
from ..identifiers import LOCUS, NAMES_LOCUS, hide_symbol_semicolons, show_semicolons
from ..table import Table
from ..table.names import name_key
from ..table.numbers import is_missing

AliasRow = tuple[int, str, str, bool]
"""The line, the protein, its other name, and whether that is a gene symbol."""

UNIPROT_LOCUS_HEADERS = (
    *("Gene Names (ordered locus)", "Araport", "Cross-reference (Araport)", "TAIR", "EnsemblPlants"),
    "Gene Names",
)
# Fewer than this, and the loci are the names of homologues that another species' genes were given.
LEAST_SHARE_WITH_LOCI = 0.1
_BETWEEN_WORDS = re.compile(r"[;,|\s]+")
_BETWEEN_GENES = re.compile(r";(?:\s+|$)")
_ISOFORM = re.compile(r"(?:\.\d+)?")
_BARE_LOCUS = re.compile(LOCUS.pattern + _ISOFORM.pattern, LOCUS.flags)
_FASTA_NAME = re.compile(r"(?i)\b(?:sp|tr|gi|ref|gb|emb|dbj|lcl)\||\|PACid")
_UNIPROT_ISOFORM_TAG = re.compile(r" \[\w+-\d+\]")
_NUMBER = re.compile(r"[\d.]+")
_PLAIN_WORD = re.compile(r"[\d.]+|[A-Za-z]|[A-Z]?[a-z-]+|[A-Za-z-]{7,}")


def as_locus(word: str) -> str | None:
    """Returns the locus or gene model that a word is, after any tag such as `TAIR:`, or else None.

    Of UniProt's `At1g01010/At1g01020`, which is one gene that was once taken for two, it is the first.
    """
    text = word.rpartition(":")[2].partition("/")[0]
    found = LOCUS.match(text)
    return text if found and _ISOFORM.fullmatch(text, found.end()) else None


def loci_in(cell: str | None) -> list[str]:
    """Returns the words of a cell that are loci, with one gene model for each locus."""
    if cell and _BARE_LOCUS.fullmatch(cell):  # as most are
        return [cell]
    loci: dict[str, str] = {}
    for locus in filter(None, map(as_locus, _BETWEEN_WORDS.split(cell or ""))):
        loci.setdefault(locus.partition(".")[0].upper(), locus)
    return list(loci.values())


def row_loci(table: Table, columns: Sequence[int]) -> list[list[str]]:
    """Returns each row's loci, from the first of the columns that has any."""
    loci: list[list[str]] = [[] for _ in range(len(table))]
    for column in columns:
        cells = table.text(column).to_pylist()
        loci = [found or loci_in(cell) for found, cell in zip(loci, cells, strict=True)]
    return loci


def is_name(text: str) -> bool:
    """Tells whether a text can be an alias: one word, and no bare number or locus."""
    # A locus is never an alias: it always names itself.
    return not (is_missing(text) or " " in text or _NUMBER.fullmatch(text) or NAMES_LOCUS.match(text))


def alias_rows(
    table: Table,
    column: int,
    proteins: Sequence[str],
    genes: Sequence[Sequence[str]],
    is_symbol: bool,
    keeps_all: bool = False,
) -> list[AliasRow]:
    """Returns a row for each name in a column, and notes the descriptions and bare numbers among them.

    `proteins` has each row's protein. `genes` has its loci, which matter where a row has several. With
    `keeps_all`, descriptions and numbers are names too, so that a search finds them.
    """
    is_uniprot = name_key(table.headers[column]).startswith("genenames")
    # NCBI and TAIR keep full names apart from symbols, or part the two by bars alone.
    by_bars = bool(table.named(["dbXrefs", "full_name"]))
    takes_numbers = not is_symbol and ("alias" in table.options.columns or column in table.number_columns())
    rows: list[AliasRow] = []
    unread: dict[str, int] = {}
    cells = table.text(column).to_pylist()
    for line, protein, loci, cell in zip(table.lines.tolist(), proteins, genes, cells, strict=True):
        if not cell:
            continue
        if cell.isalnum() and len(loci) < 2 and is_name(cell):  # as most are
            rows.append((line, protein, cell, is_symbol))
            continue
        parts = _by_gene(cell, protein, loci, is_uniprot) if is_symbol else [(cell, [protein])]
        for text, owners in parts:
            for name in _pieces(text, by_bars, is_uniprot):
                is_number = _NUMBER.fullmatch(name) is not None
                if (
                    is_name(name)
                    or (takes_numbers and is_number)
                    or (keeps_all and (is_number or " " in name))
                ):
                    rows += [(line, owner, name, is_symbol) for owner in owners]
                elif " " in name or is_number:
                    unread.setdefault(name, line)
    if unread:
        is_guess = not by_bars and any(" " in text for text in unread)
        table.report.add(
            "warning" if is_guess else "info",
            f"Descriptions and bare numbers in {listed([table.names[column]])} are not used as names: "
            f"{len(unread):,} ({listed(unread, limit=3)}).",
            min(unread.values()),
        )
    return rows


def alias_table(rows: Sequence[AliasRow]) -> pa.Table:
    """Makes the table `input_alias`."""
    schema = pa.schema(
        {"line": pa.int64(), "identifier": pa.string(), "alias": pa.string(), "is_symbol": pa.bool_()}
    )
    return pa.table(list(zip(*rows, strict=True)) or [()] * len(schema), schema)


def _by_gene(
    cell: str, protein: str, loci: Sequence[str], is_uniprot: bool
) -> list[tuple[str, Sequence[str]]]:
    """Parts a cell of symbols by gene. Returns each part with the proteins that it names.

    One entry of UniProt may stand for several genes: `ONE At1g01010; TWO At2g01010`.
    """
    parts = _BETWEEN_GENES.split(cell) if is_uniprot else [cell]
    owners = loci if len(loci) > 1 else [protein]
    if len(parts) == 1:
        return [(cell, owners)]
    return [
        (part, loci_in(part)[:1] or ([loci[index]] if len(parts) == len(loci) else owners))
        for index, part in enumerate(parts)
    ]


def _pieces(cell: str, by_bars: bool, is_uniprot: bool) -> list[str]:
    """Splits a cell into names. A description stays in one piece."""
    if cell.isalnum():
        return [cell]
    if by_bars:
        return [piece.strip() for piece in cell.split("|")]
    text = hide_symbol_semicolons(_UNIPROT_ISOFORM_TAG.sub("", cell))
    pieces = []
    for item in re.split(";" if _FASTA_NAME.search(text) else "[;|]", text):
        phrases = [phrase.split() for phrase in item.split(",")]
        is_description = not is_uniprot and any(
            len(words) > 1 and any(map(_PLAIN_WORD.fullmatch, words)) for words in phrases
        )
        pieces += [item.strip()] if is_description else [word for words in phrases for word in words]
    return [show_semicolons(piece) for piece in pieces]
