"""The proteins in a cell that lists several, as each search engine parts them."""

import re
from itertools import chain

import pyarrow as pa
import pyarrow.compute as pc

from ..identifiers import LOCUS, REVERSED, bare_name, looks_like_identifier
from ..table.rows import Mask, as_mask, may_hold

_POSITION = r"\((\d+|pre=.,post=.)\)"  # of the peptide in the protein
_PRINTED_LIST = re.compile(r"""^(?:c\(|\[)(?=['"\]])|['"]|(?<=['"])[\])]$|^\[\]$""")
_UNIPROT_BARS = re.compile(r"\b(sp|tr)\|([^|]+)\|")
_TAIR_HEADER = re.compile(r"\S+ +\| +Symbols:")
_FURTHER_SEPARATORS = (r"\s+", r"\|\|", ":", "/", r"\|")


def parted_by_semicolons(cells: pa.Array, separator: str) -> pa.Array:
    """Rewrites cells that list proteins, so that each has their bare names parted by semicolons.

    `separator` is the engine's own. A semicolon or a tab always parts proteins.
    """
    if may_hold(cells, "("):
        cells = pc.replace_substring_regex(cells, _POSITION, "")
    parted = cells
    for written in dict.fromkeys((f"{separator} ", separator, "; ", "\t")):
        if written != ";" and may_hold(parted, written[-1]):
            parted = pc.replace_substring(parted, written, ";")
    if not (separator == "|" or any(may_hold(parted, sign) for sign in " :/'\"[|")):
        return parted
    # Each distinct cell is looked at once, since a file may have millions.
    coded = cells.dictionary_encode()
    if not (is_odd := ~_is_plain_list(coded.dictionary, separator)).any():
        return parted
    names = [
        ";".join(listed_proteins(cell, separator)) for cell in coded.dictionary.filter(is_odd).to_pylist()
    ]
    mended = pc.replace_with_mask(
        pa.nulls(len(is_odd), cells.type), pa.array(is_odd), pa.array(names, cells.type)
    )
    return pc.coalesce(mended.take(coded.indices), parted)


def _is_plain_list(cells: pa.Array, separator: str) -> Mask:
    """Tells which cells need no more than their separators replaced."""
    name = r"(?:\w*(?:sp|tr)\|[\w.-]+\|)?[\w.-]*"
    pattern = rf"^{name}(?:(?:[;{re.escape(separator)}] ?|\t){name})*$"
    is_plain = as_mask(pc.match_substring_regex(cells, pattern))
    if separator == "|":
        is_plain &= ~as_mask(pc.match_substring_regex(cells, _UNIPROT_BARS.pattern))
    return is_plain


def listed_proteins(cell: str, separator: str) -> list[str]:
    """Returns the names of the proteins in one cell, without their descriptions."""
    if cell.startswith(("[", "c(")):  # as Python or R print a list
        cell = _PRINTED_LIST.sub("", cell)
    if separator == "|":
        cell, separator = _UNIPROT_BARS.sub("\\1\0\\2\0", cell).replace("|", ";").replace("\0", "|"), ";"
    names = []
    for part in cell.split("\t"):
        items = filter(None, map(str.strip, re.split(f"[;{re.escape(separator)}]", part)))
        described = None
        for piece in chain.from_iterable(map(_further_parted, items)):
            if described is None or _starts_a_header(piece, described):
                names.append(bare_name(piece))
                described = piece if " " in piece else described
            elif piece.endswith(REVERSED):
                names[-1] += REVERSED
    return names


def _further_parted(piece: str) -> list[str]:
    """Parts a piece by any other sign that has an identifier of its own on each side."""
    for sign in _FURTHER_SEPARATORS:
        first, *others = parts = [part for part in re.split(sign, piece) if part] or [piece]
        is_list = all(looks_like_identifier(part) and not re.search(r"\s", part) for part in parts)
        # A transcript may be followed by its own gene.
        if others and is_list and not any(first.startswith(other) for other in others):
            return parts
    return [piece.removesuffix("/")]  # pFind ends each name so


def _starts_a_header(piece: str, described: str) -> bool:
    """Tells whether a piece is another protein, and not the rest of the description before it."""
    word, earlier_word = (text.partition(" ")[0] for text in (piece, described))
    if _TAIR_HEADER.match(described) and LOCUS.match(word):  # a description may name other loci
        return _TAIR_HEADER.match(piece) is not None
    return looks_like_identifier(word) or _shape(word) == _shape(earlier_word)


def _shape(name: str) -> str:
    return re.sub(r"\d+", "#", name)
