"""The protein catalogue: a FASTA file, or a table of length, mass, symbol and description."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns.mass_column import MASS_ROLES, find_mass_column, masses_da
from ..columns.protein_column import ID_HEADERS, drop_non_proteins, find_id_column
from ..columns.sequence_mass import average_mass_da
from ..errors import InputError, listed
from ..identifiers import LOCUS, without_excluded
from ..io.files import InputFile
from ..options import ReadOptions
from ..report import Report
from ..table import Layout, Table, is_text, read_table
from ..table.numbers import Floats
from ..table.text import decode
from . import fasta
from .aliases import SYMBOL_HEADERS
from .name_lists import (
    LEAST_SHARE_WITH_LOCI,
    UNIPROT_LOCUS_HEADERS,
    AliasRow,
    alias_rows,
    alias_table,
    as_locus,
    row_loci,
)

LENGTH_HEADERS = (
    *("length_aa", "length", "protein length", "sequence length", "Amino Acid Residues", "# AAs"),
    *("AAs", "Length (nb of aa)", "amino acids", "residues"),
)
LAYOUT = Layout(
    {
        "id": ID_HEADERS,
        "length": (*LENGTH_HEADERS, "protein_size"),
        **MASS_ROLES,
        "symbol": SYMBOL_HEADERS,
        "description": (
            *("description", "protein description", "protein name", "protein names", "annotation"),
            *("short description", "Gene Model Description", "Gene description"),
        ),
        "sequence": ("sequence", "protein sequence"),
    }
)


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    """Reads a protein catalogue. Returns the tables `input_protein` and `input_alias`."""
    data = file.read()
    if is_text(data) and fasta.is_fasta(text := decode(data, options.encoding, probe := Report())):
        report.notes.extend(probe.notes)
        return _from_fasta(text, options, report)
    return _from_table(read_table(data, LAYOUT, options, report))


def _from_fasta(text: str, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    records = list(fasta.read_records(text))
    report.rows_read = len(records)
    _refuse_nucleotides(records)
    fasta.warn_if_cut(text, records, report)
    records = without_excluded(records, lambda record: record.header, options, report)

    proteins, aliases = [], []
    for line, text, sequence in records:
        header = fasta.parse_header(text)
        symbols = [symbol for symbol in header.symbols if not LOCUS.match(symbol)]
        length, mass = (
            (len(sequence), average_mass_da(sequence)) if sequence else (header.length or None, None)
        )
        symbol = symbols[0] if symbols else None
        proteins.append(
            (line, header.identifier, symbol, header.description or None, length, mass, sequence or None)
        )
        target = header.identifier
        if header.gene and (locus := as_locus(header.gene)) and not LOCUS.search(target):
            target = locus
            aliases.append((line, target, header.identifier, False))
        for alias in header.aliases:
            aliases.append((line, target, alias, False))
        for name in symbols:
            aliases.append((line, target, name, True))
    names = ["line", "identifier", "symbol", "description", "length_aa", "mass_da", "sequence"]
    columns = [pa.array(column) for column in zip(*proteins, strict=True)]
    return {"input_protein": pa.table(columns, names), "input_alias": alias_table(aliases)}


def _refuse_nucleotides(records: list[fasta.Record]) -> None:
    letters = "".join(record.sequence for record in records[:100]).replace("U", "T")
    counts = [letters.count(base) for base in "ACGT"]
    if len(letters) >= 30 and sum(counts) > 0.95 * len(letters) and min(counts) > 0.05 * len(letters):
        raise InputError("these are nucleotide sequences; protein sequences are needed.", records[0].line)


def _from_table(table: Table) -> dict[str, pa.Table]:
    id_column = find_id_column(table)
    drop_non_proteins(table, id_column)
    columns = {role: table.find(role) for role in LAYOUT.roles if role not in ("id", *MASS_ROLES)}
    mass = find_mass_column(table)
    if not mass and all(column in (None, id_column) for column in columns.values()):
        raise table.error(
            f"no length, mass, symbol, description or sequence is recognised among {listed(table.names)}. "
            'Name them, as in `columns = { length = "...", mass_kda = "..." }`.'
        )
    sequences = _sequences(table, columns["sequence"])
    from_sequence = [average_mass_da(sequence) if sequence else None for sequence in sequences.to_pylist()]
    links, symbol_rows = _names(table, id_column, columns["symbol"])
    symbols = alias_table(symbol_rows)
    first_symbols = symbols["alias"].take(pc.index_in(table.lines, symbols["line"]))
    proteins = {
        "line": table.lines,
        "identifier": table.text(id_column),
        "symbol": first_symbols,
        "description": table.text(columns["description"]),
        "length_aa": pc.coalesce(
            _null_if_unknown(_lengths(table, columns["length"])), pc.utf8_length(sequences)
        ),
        "mass_da": pc.coalesce(
            _null_if_unknown(masses_da(table, mass)), pa.array(from_sequence, pa.float64())
        ),
        "sequence": sequences,
    }
    return {"input_protein": pa.table(proteins), "input_alias": alias_table(links + symbol_rows)}


def _names(table: Table, id_column: int, symbol_column: int | None) -> tuple[list[AliasRow], list[AliasRow]]:
    """Returns the links of UniProt's entries to the loci that its table gives them, and the gene symbols."""
    identifiers = table.text(id_column).to_pylist()
    is_uniprot = id_column in table.named(["Entry"])
    genes = row_loci(table, table.named(UNIPROT_LOCUS_HEADERS) if is_uniprot else [])
    if sum(map(bool, genes)) < LEAST_SHARE_WITH_LOCI * len(genes):
        genes = row_loci(table, [])
    rows = zip(table.lines.tolist(), identifiers, genes, strict=True)
    links = [(line, loci[0], entry, False) for line, entry, loci in rows if loci and not LOCUS.search(entry)]
    if symbol_column is None:
        return links, []
    return links, alias_rows(table, symbol_column, identifiers, genes, is_symbol=True, keeps_all=True)


def _null_if_unknown(values: Floats) -> pa.Array:
    """Turns NaN into null, and also 0, which tables write for a length or mass that they lack."""
    return pa.array(values, mask=~(values > 0))


def _sequences(table: Table, column: int | None) -> pa.Array:
    if column is not None:
        table.refuse(table.matches(column, r"[^A-Za-z*\s]"), column, "is not a protein sequence.")
    return pc.ascii_upper(pc.replace_substring_regex(table.text(column), r"[*\s]", ""))


def _lengths(table: Table, column: int | None) -> Floats:
    if column is None:
        return np.full(len(table), np.nan)
    lengths: Floats = table.numbers([column], whole=True)[0]
    table.refuse((lengths % 1 > 0) | (lengths > 1e6), column, "is not a number of amino acids.")
    return lengths
