"""STRING's and UniProt's lists of cross-references, in which a protein's locus is one name among many.

The other names are led to that locus. Descriptions, bare numbers, and families or structures are left out.
"""

import re
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from ..errors import listed
from ..identifiers import LOCUS, looks_like_identifier
from ..options import ReadOptions
from ..report import Report
from ..table import Layout, Rows, Table, table_from_rows
from ..table.names import name_key
from ..table.rows import Mask
from .name_lists import LEAST_SHARE_WITH_LOCI, AliasRow, alias_table, as_locus, is_name
from .provider_tables import fixed_table


class Use(Enum):
    """What the names of one type are good for."""

    GENE = auto()
    """The gene or its model: a locus, or in another species an identifier."""
    IDENTIFIER = auto()
    SYMBOL = auto()
    ACCESSION_OR_SYMBOL = auto()
    LOCUS_ONLY = auto()
    NOTHING = auto()


class Name(NamedTuple):
    """One name of a provider's entry, from the table's row with this index."""

    row: int
    entry: str
    text: str
    use: Use


# The first pattern that is found in a type of UniProt, or in a source of STRING, gives its use.
_USES = {
    Use.NOTHING: r"paralog|ortholog|homolog|_DE_|description|product|PDB",
    Use.GENE: r"OrderedLocusName|^(Araport|TAIR|RefSeq_locus)$|_DR_(Araport|TAIR)$"
    r"|^Ensembl(Genome)?(_(PRO|TRS|gene|transcript|translation|locus))?$",
    Use.SYMBOL: r"_GN(_|$)|^Gene_|synonym|symbol|KEGG_NAME|EntrezGene|WikiGene|_GENE$|_PRIMARY$",
    Use.IDENTIFIER: r"UniProt(KB)?[_-](AC|ID)$|RefSeq(_NT|_short)?$|EMBL-CDS|protein_id$",
    Use.ACCESSION_OR_SYMBOL: r"^Ensembl_UniProt$|^$",
    Use.LOCUS_ONLY: "",
}
_ACCESSION = re.compile(r"(?i)[A-Z]\d[A-Z\d]{3}\d([A-Z\d]{3}\d)?(-\d+)?")
_STRING_ID = re.compile(r"\d+\.[A-Za-z]\S*")
_OTHER_TAXON = re.compile(r"(?!3702\.)\d+\.")
_STRING_SOURCE = re.compile(r"(?i)(BLAST|Ensembl|UniProt|KEGG|RefSeq)_\w")
_UNIPROT_TYPE = re.compile(
    r"(?i)UniProtKB-ID|Gene_\w+Name|Gene_(Name|Synonym)|UniRef\d+|NCBI_TaxID|EnsemblGenome\w*|EMBL-CDS|Araport|TAIR"
)
_STRING_HEADERS = ("string_protein_id", "alias", "source")
_IDMAPPING_HEADERS = ("UniProtKB-AC", "ID_type", "ID")
_SELECTED_HEADERS = (
    *("UniProtKB-AC", "UniProtKB-ID", "GeneID", "RefSeq", "GI", "PDB", "GO", "UniRef100", "UniRef90"),
    *("UniRef50", "UniParc", "PIR", "NCBI-taxon", "MIM", "UniGene", "PubMed", "EMBL", "EMBL-CDS", "Ensembl"),
    *("Ensembl_TRS", "Ensembl_PRO", "Additional PubMed"),
)
_STRING = Layout(
    {"id": ("string_protein_id", "protein_external_id"), "alias": ("alias",), "symbol": ("preferred_name",)}
)
_SYMBOL = r"(?i)^[A-Z]\D*(\d{1,2}\D+)*\d{0,2}$"  # other databases' identifiers have longer numbers


def read(rows: Rows, layout: Layout, options: ReadOptions, report: Report) -> pa.Table | None:
    """Reads a list of cross-references as the table `input_alias`. Returns None for any other file."""
    headers = {name_key(cell) for row in rows.head(5) for cell in row}
    if options.header and {"stringproteinid", "alias"} <= headers:
        table = table_from_rows(rows, _STRING, options, report)
        entries, names, sources = (next(iter(table.named([header])), None) for header in _STRING_HEADERS)
        if entries is None or names is None:
            raise table.error("STRING's header is not on the line that `header` names. Leave that key out.")
        return _linked(table, _typed_names(table, entries, names, sources))
    for columns, is_row, name_column, type_column in (
        (_STRING_HEADERS, _is_string_row, 1, 2),
        (_IDMAPPING_HEADERS, _is_idmapping_row, 2, 1),
    ):
        # A file that was cut down to one type, and whose columns are named, is a plain table.
        is_plain = options.columns and len(rows.select(slice(1, None)).column(type_column).unique()) == 1
        if not is_plain and (typed := fixed_table(rows, columns, is_row, layout, options, report)):
            return _linked(typed, _typed_names(typed, 0, name_column, type_column))
    if options.columns:
        return None
    if selected := fixed_table(rows, _SELECTED_HEADERS, _is_selected_row, layout, options, report):
        return _from_selected(selected)
    if options.header and "preferredname" in headers and headers & {"stringproteinid", "proteinexternalid"}:
        table = table_from_rows(rows, _STRING, options, report)
        return _from_symbols(table, table.require("id", "identifiers"), table.require("symbol", "symbols"))
    return None


def read_mapped_symbols(table: Table) -> pa.Table | None:
    """Reads UniProt's `From` and `To` where they are accessions and gene names. Returns None otherwise."""
    if table.options.columns or list(map(name_key, table.headers)) != ["from", "to"]:
        return None
    for entries in table.columns_where(lambda cell: _ACCESSION.fullmatch(cell) is not None)[:1]:
        # A gene without a symbol goes by its locus, so the symbols may be the minority.
        is_symbol = table.matches(1 - entries, _SYMBOL) & ~table.matches(
            1 - entries, f"_|{_ACCESSION.pattern}"
        )
        if 4 * is_symbol.sum() >= len(table):
            table.report.warn(
                f"The names under {listed([table.names[1 - entries]])} were taken for gene symbols. If "
                f"they are identifiers, set `columns = {{ id = {entries + 1}, alias = {2 - entries} }}`."
            )
            return _from_symbols(table, entries, 1 - entries)
    return None


def _is_string_row(row: list[str]) -> bool:
    return bool(_STRING_ID.fullmatch(row[0]) and _STRING_SOURCE.match(row[2]) and not any(row[3:]))


def _is_idmapping_row(row: list[str]) -> bool:
    return bool(_ACCESSION.fullmatch(row[0]) and _UNIPROT_TYPE.fullmatch(row[1]) and not any(row[3:]))


def _is_selected_row(row: list[str]) -> bool:
    return bool(
        _ACCESSION.fullmatch(row[0]) and row[7].upper().startswith("UNIREF100_") and row[12].isdigit()
    )


def _use(types: str) -> Use:
    """Returns the best use of a name, which older STRING files give several sources in one cell."""
    uses = []
    for each in types.split() or [""]:
        use = next(use for use, pattern in _USES.items() if re.search(pattern, each, re.I))
        # What BLAST found may be the locus of a close relative.
        uses.append(Use.ACCESSION_OR_SYMBOL if use is Use.GENE and each.upper().startswith("BLAST") else use)
    return min(uses, key=lambda use: use.value)


def _typed_names(table: Table, entries: int, names: int, types: int | None) -> Iterator[Name]:
    table.drop(table.is_missing(entries) | table.is_missing(names), "no protein, or no name", "warning")
    coded = table.text(types).fill_null("").dictionary_encode()
    codes, uses = coded.indices.to_numpy(), [_use(text) for text in coded.dictionary.to_pylist()]

    def is_for(wanted: Use) -> Mask:
        return np.isin(codes, [code for code, use in enumerate(uses) if use is wanted])

    is_useless = is_for(Use.NOTHING) | (is_for(Use.LOCUS_ONLY) & ~table.matches(names, r"(?i)AT.G\d"))
    codes = codes[table.drop(is_useless, "a description, or a cross-reference that is no protein's name")]
    cells = zip(table.text(entries).to_pylist(), table.text(names).to_pylist(), codes.tolist(), strict=True)
    return (Name(row, entry, text, uses[code]) for row, (entry, text, code) in enumerate(cells))


def _from_selected(table: Table) -> pa.Table:
    table.drop(table.is_missing(0), "no identifier", "warning")
    entries = table.text(0).to_pylist()
    names = []
    for column, header in enumerate(_SELECTED_HEADERS):
        if column and (use := _use(header)) in (Use.GENE, Use.IDENTIFIER):
            rows, texts = table.split(column, r"\s*;\s*")
            cells = zip(rows.tolist(), texts.to_pylist(), strict=True)
            names += [Name(row, entries[row], text, use) for row, text in cells]
    if table.matches(12, "^3702$").any() and not any(as_locus(name.text) for name in names):
        table.report.warn(
            "This file has no loci, so it leads its names to UniProt's accessions only. For the loci, use "
            "ARATH_3702_idmapping.dat instead."
        )
    return _linked(table, names)


def _from_symbols(table: Table, entry: int, symbol: int) -> pa.Table:
    table.drop(table.is_missing(entry) | table.is_missing(symbol), "no alias")
    cells = zip(table.text(entry).to_pylist(), table.text(symbol).to_pylist(), strict=True)
    names = [Name(row, *pair, Use.SYMBOL) for row, pair in enumerate(cells)]
    return _linked(table, names, lists_loci=False)


def _linked(table: Table, found: Iterable[Name], lists_loci: bool = True) -> pa.Table:
    """Leads each entry and its names to its locus, or its names to the entry in a file without loci.

    `lists_loci` says that the format gives the locus of every entry that has one.
    """
    names = list(found)
    loci = _loci(table, names)
    if loci and lists_loci:
        # Such entries are of other ecotypes, and would make the symbols of the reference's genes ambiguous.
        lacks_locus = np.zeros(len(table), np.bool_)
        lacks_locus[[name.row for name in names if name.entry not in loci]] = True
        row_after = np.cumsum(table.drop(lacks_locus, "of a protein without a locus")) - 1
        names = [Name(row_after[row], entry, text, use) for row, entry, text, use in names if entry in loci]
    entries = {_accession(name.entry) for name in names}
    lines = table.lines.tolist()
    rows: dict[tuple[str, str, bool], int] = {}
    is_used = np.zeros(len(table), np.bool_)
    for row, entry, text, use in names:
        protein = loci.get(entry, entry)
        if protein != entry:
            rows.setdefault((protein, _accession(entry), False), lines[row])
        if text.upper() == _accession(entry) or as_locus(text):
            is_used[row] = True
        # STRING lists the accessions of close relatives too, and each must keep its own locus.
        elif use is not Use.LOCUS_ONLY and is_name(text) and text.upper() not in entries:
            is_used[row] = True
            is_symbol = use is Use.SYMBOL or (
                use is Use.ACCESSION_OR_SYMBOL and not looks_like_identifier(text)
            )
            rows.setdefault((protein, text, is_symbol), lines[row])
    # A row that names nothing may still be the only one of its entry.
    is_used |= np.isin(table.lines, list(rows.values()))
    table.drop(~is_used, "a description, a bare number or another protein's accession")
    aliases: list[AliasRow] = [(line, *names) for names, line in rows.items()]
    return alias_table(aliases)


def _accession(entry: str) -> str:
    """Returns an entry in capitals, without the taxon that STRING puts before it."""
    taxon, _, rest = entry.partition(".")
    return (rest if taxon.isdigit() and rest else entry).upper()


def _loci(table: Table, names: list[Name]) -> dict[str, str]:
    """Finds each entry's locus: its own, else the first that its most direct type of name gives."""
    candidates: dict[str, list[tuple[int, str]]] = {}
    for _, entry, text, use in names:
        if (locus := as_locus(text)) and not _OTHER_TAXON.match(entry):
            candidates.setdefault(entry, []).append(({Use.GENE: 0, Use.SYMBOL: 2}.get(use, 1), locus))
    loci, several = {}, []
    entries = dict.fromkeys(name.entry for name in names)
    for entry in entries:
        if LOCUS.search(entry):
            loci[entry] = entry
        # UniProt lists the names of an isoform, P12345-2, apart from those of its entry.
        elif given := candidates.get(entry) or candidates.get(entry.partition("-")[0]):
            best = [locus for rank, locus in given if rank == min(given)[0]]
            genes = list(dict.fromkeys(locus.partition(".")[0].upper() for locus in best))
            models = {locus.upper() for locus in best if locus.upper().startswith(f"{genes[0]}.")}
            loci[entry] = models.pop() if len(models) == 1 else genes[0]
            several += [entry] * (len(genes) > 1)
    if len(loci) < LEAST_SHARE_WITH_LOCI * len(entries) and not names[0].entry.startswith("3702."):
        return {}
    if several:
        table.report.info(
            f"Proteins with several loci stand for the first: {len(several):,} ({listed(several, limit=3)})."
        )
    return loci
