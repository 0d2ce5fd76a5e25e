"""Protein FASTA, with the headers of TAIR, Araport, UniProt, Ensembl, Phytozome and NCBI."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..errors import InputError, quoted
from ..io import limits
from ..report import Report

_NOT_A_RESIDUE = re.compile(r"[^A-Za-z*\s.-]")
_FILLERS = str.maketrans("", "", "* \t\n.-")
_TAIR_POSITION = re.compile(r"(?i)chr\w+:\d+-\d+|LENGTH=\d")
_TAIR_LENGTH = re.compile(r"\bLENGTH=(\d{1,9})\b")
_UNIPROT_ID = re.compile(r"(?:sp|tr)\|[^|]+\|(\S+)")
_UNIPROT_FIELD = re.compile(r" (OS|OX|GN|PE|SV)=")
_ENSEMBL_FIELD = re.compile(r"\b(gene|gene_symbol):(\S+)")
_PHYTOZOME_LOCUS = re.compile(r"\blocus=(\S+)")
_NCBI_FIELD = re.compile(r"\[(\w+)=([^\]]{0,2000}+)\]")
_LAST_BRACKET = re.compile(r"(?<!\s)\s*+\[[^\[\]]*\]$")


class Record(NamedTuple):
    """One FASTA entry, with the line of its header."""

    line: int
    header: str
    sequence: str


@dataclass(slots=True)
class Header:
    """What a FASTA header says of its protein."""

    identifier: str
    description: str = ""
    symbols: Sequence[str] = ()
    aliases: Sequence[str] = ()
    gene: str = ""
    """The gene that the header says this protein belongs to."""
    length: int | None = None


def is_fasta(text: str) -> bool:
    """Tells whether the text starts with a FASTA header, after any comments."""
    return re.match(r"(?:\s*+[;#`][^\n]*+\n)*+\s*>", text) is not None


def read_records(text: str) -> Iterator[Record]:
    """Yields the entries of a FASTA text, with their sequences in capitals and without stops or gaps."""
    if len(text) > limits.MOST_FASTA_ENTRIES:
        limits.check_count(
            text.count(">"), limits.MOST_FASTA_ENTRIES, "FASTA entries", "Keep only the species needed."
        )
    before, *entries = re.split(r"\n[ \t]*>", "\n" + text)
    line = before.count("\n") + 1
    for entry in entries:
        header, _, body = entry.partition("\n")
        if not header.strip():
            raise InputError("this FASTA header has no identifier.", line)
        yield Record(line, header.strip(), _sequence(body, line + 1) if body else "")
        line += entry.count("\n") + 1


def warn_if_cut(text: str, records: Sequence[Record], report: Report) -> None:
    """Warns if a FASTA text with no final line end seems to be cut short.

    Many whole files lack the final line end, so the last sequence must also look unfinished.
    """
    if text.endswith("\n") or len(records) < 2:
        return
    last, has_sequences = records[-1], all(record.sequence for record in records[:-1])
    # TAIR's stated length may count the stop.
    is_short = has_sequences and len(last.sequence) < max((parse_header(last.header).length or 0) - 1, 1)
    lacks_stop = not text.rstrip().endswith("*") and text.count("*\n>") == len(records) - 1 > 2
    if is_short or lacks_stop:
        message = (
            "The file may be cut short: its last line has no line end, and its last sequence is unfinished."
        )
        report.warn(message, text.count("\n") + 1)


def _sequence(body: str, first_line: int) -> str:
    letters = body.translate(_FILLERS)
    if letters.isascii() and letters.isalpha():
        return letters.upper()
    body = re.sub(r"(?m)^[;#`].*", "", body)
    if bad := _NOT_A_RESIDUE.search(body):
        line = first_line + body.count("\n", 0, bad.start())
        raise InputError(f"{quoted(bad[0])} is not an amino acid.", line)
    return "".join(body.split()).translate(_FILLERS).upper()


def parse_header(header: str) -> Header:
    """Parses a header in the style of TAIR and Araport, UniProt, Ensembl, Phytozome or NCBI."""
    identifier, *words = header.split(maxsplit=1)
    rest = words[0] if words else ""
    if rest.startswith("|"):
        return _tair(identifier, rest)
    if entry_name := _UNIPROT_ID.fullmatch(identifier):
        return _uniprot(identifier, entry_name[1], rest)
    if rest.startswith("pep ") or rest.startswith("pep:"):
        return _ensembl(identifier, rest)
    if rest.startswith("pacid="):
        return Header(identifier, gene=locus[1] if (locus := _PHYTOZOME_LOCUS.search(rest)) else "")
    return _ncbi(identifier, rest)


def _tair(identifier: str, rest: str) -> Header:
    header = Header(identifier)
    # A bar with no space after it is part of a description.
    for field in map(str.strip, f"{rest[1:]} ".split(" | ")):
        if field.startswith("Symbols:"):
            names = field.removeprefix("Symbols:").replace("no symbol available", "").split(",")
            header.symbols = list(filter(None, map(str.strip, names)))
        elif _TAIR_POSITION.match(field):
            header.length = int(length[1]) if (length := _TAIR_LENGTH.search(field)) else None
            break
        else:
            header.description = header.description or field
    return header


def _uniprot(identifier: str, entry_name: str, rest: str) -> Header:
    description, *pairs = _UNIPROT_FIELD.split(f" {rest}")
    gene = dict(zip(pairs[::2], pairs[1::2], strict=True)).get("GN", "").strip()
    return Header(
        identifier, description.strip(), symbols=[gene] if gene else [], aliases=[entry_name], gene=gene
    )


def _ensembl(identifier: str, rest: str) -> Header:
    tags, _, description = rest.partition(" description:")
    fields = dict(_ENSEMBL_FIELD.findall(tags))
    symbols = [fields["gene_symbol"]] if "gene_symbol" in fields else []
    return Header(identifier, _LAST_BRACKET.sub("", description), symbols, gene=fields.get("gene", ""))


def _ncbi(identifier: str, rest: str) -> Header:
    fields = dict(_NCBI_FIELD.findall(rest))
    if "GeneID" in fields and len(words := rest.partition("[")[0].split()) == 1:
        # NCBI Datasets gives the gene's symbol, or its locus, in place of a description.
        return Header(identifier, symbols=words, gene=words[0])
    if "protein_id" not in fields:
        return Header(identifier, _LAST_BRACKET.sub("", rest))
    symbols = [fields["gene"]] if "gene" in fields else []
    return Header(
        identifier, fields.get("protein", ""), symbols, [fields["protein_id"]], fields.get("locus_tag", "")
    )
