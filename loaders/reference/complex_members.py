"""Cells that list the members of a complex, with the notations of Complex Portal and CORUM."""

import re
from collections.abc import Mapping, Sequence

from ..errors import counted, listed
from ..identifiers import hide_symbol_semicolons, looks_like_identifier, show_semicolons
from ..report import Report
from ..table.numbers import is_missing
from ..table.rows import Integers

_BETWEEN_MEMBERS = re.compile(r"[;,|\s]+")
_FASTA_ACCESSION = re.compile(r"(?i)\b(?:sp|tr)\|([^|]+)\|\w*")
# Complex Portal puts the number of copies after a member, and paralogues in square brackets.
_DECORATION = re.compile(r"(?i)\(\d+(?:[-,]\d+)?\)|[\[\]]|-PRO_\d+")
_ALTERNATIVES = re.compile(r"[\[(][\w-]+,[\w,-]+[\])]")
_NO_PROTEIN = re.compile(r"(?i)CHEBI:|URS[0-9A-F]{10}|EBI-\d")
SUBCOMPLEX = re.compile(r"(?i)CPX-\d+")
NO_PROTEINS = "no member that is a protein"


def participants(cell: str) -> list[str]:
    """Splits a cell into all that it lists, proteins or not."""
    text = hide_symbol_semicolons(_DECORATION.sub("", _FASTA_ACCESSION.sub(r"\1", cell)))
    names = (show_semicolons(name) for name in _BETWEEN_MEMBERS.split(text) if not is_missing(name))
    # Older CORUM files put paralogues in round brackets, which a symbol such as BRCA2(IV) has too.
    return [name.strip("()") if looks_like_identifier(name.strip("()")) else name for name in names]


def proteins(cells: Sequence[str], complexes: Sequence[str], report: Report) -> list[list[str]]:
    """Returns the proteins that each cell lists, and notes what else there was.

    `complexes` names each cell's complex, so that one which is a member of another brings its proteins.
    """
    lists = [participants(cell) for cell in cells]
    by_complex: dict[str, list[str]] = {}
    for name, members in zip(complexes, lists, strict=True):
        if SUBCOMPLEX.fullmatch(name):
            by_complex.setdefault(name.upper(), []).extend(members)
    lists = [_expanded(members, by_complex) for members in lists]
    everything = dict.fromkeys(name for members in lists for name in members)
    if absent := [name for name in everything if SUBCOMPLEX.fullmatch(name)]:
        report.warn(
            "Members that are complexes which the file lacks were left out, and their proteins with them: "
            f"{len(absent):,} ({listed(absent, limit=3)}). Use Complex Portal's whole file for the species."
        )
    if others := [name for name in everything if _NO_PROTEIN.match(name)]:
        report.info(
            f"Members that are no proteins were left out: {len(others):,} ({listed(others, limit=3)})."
        )
    if sets := dict.fromkeys(found for cell in cells for found in _ALTERNATIVES.findall(cell)):
        report.warn(
            "Paralogues that stand in for each other all count as members, and so as pairs with each other: "
            f"{len(sets):,} ({listed(sets, limit=3)})."
        )
    unwanted = {*absent, *others}
    return [[name for name in members if name not in unwanted] for members in lists]


def of_rows(
    cells: Sequence[str], complexes: Sequence[str], lines: Integers, may_be_groups: bool, report: Report
) -> list[list[str]]:
    """Returns the members in each row of a table, as `proteins` does.

    With `may_be_groups`, a table may have a row for each member, where several proteins are one group.
    """
    lists = proteins(cells, complexes, report)
    n_listing = sum(len(members) > 1 for members in lists)
    has_row_each = 2 * len(set(complexes)) <= len(cells) and 2 * n_listing < len(cells)
    if not (has_row_each and may_be_groups):
        return lists
    groups = [
        row
        for row, members in enumerate(lists)
        if len(members) > 1 and (";" in cells[row] or all(map(looks_like_identifier, members)))
    ]
    whole = list(cells)
    for row in groups:
        whole[row] = cells[row] if ";" in cells[row] else ";".join(lists[row])
    if groups:
        report.warn(
            f"{counted(len(set(lines[groups])), 'cell')} with a group of proteins counted as its first. If "
            "all are members, give each a row.",
            int(lines[groups[0]]),
        )
    return [[cell] if members else [] for cell, members in zip(whole, lists, strict=True)]


def _expanded(members: list[str], by_complex: Mapping[str, list[str]]) -> list[str]:
    """Returns the members with those of any complex among them in its place."""
    found, seen, waiting = [], set(), members[::-1]
    while waiting:
        name = waiting.pop()
        if name.upper() not in by_complex:
            found.append(name)
        elif name.upper() not in seen:
            seen.add(name.upper())
            waiting += by_complex[name.upper()][::-1]
    return found
