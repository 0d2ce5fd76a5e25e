"""Peptide sequences as search engines write them."""

import re
from collections import defaultdict
from collections.abc import Iterable

import pyarrow as pa
import pyarrow.compute as pc

Modification = tuple[int | None, str]
"""A position from 1, and a name or mass. 0 and beyond the last residue are the ends; None is anywhere."""

C_TERMINUS = 10_000
_MOST_CHARACTERS = 5000

_END = r"(?:Protein )?[NC]-?term"
_LISTED = tuple(
    re.compile(form, re.IGNORECASE | re.DOTALL)
    for form in (
        r"(?P<name>.+?)@(?P<site>[^=|]+).*",  # Oxidation@5
        rf"(?:(?P<site>\d+|{_END})[A-Z]?)\((?P<name>.+)\)",  # 5M(15.9949)
        r"[A-Z](?P<site>\d+)\((?P<name>.+)\)",  # M5(Oxidation)
        r"(?:(?P<count>\d{1,2}) ?[x ] ?)?(?P<name>.+?)(?: ?\[[^\]]*\])?",  # 2 Oxidation (M), 1xOxidation [M5]
    )
)


def bare_sequences(sequences: pa.Array) -> pa.Array:
    """Returns the residues alone, in capitals.

    It removes flanking residues (`K.PEP.R`), modifications (`M(ox)`, `oxM`), charges and padding.
    """
    if pc.all(pc.and_(pc.ascii_is_alpha(sequences), pc.ascii_is_upper(sequences))).as_py():
        return sequences
    coded = sequences.dictionary_encode()
    distinct = without_charges(coded.dictionary)
    for pattern, replacement in (
        (r"^(?:\[[A-Z-]+\]|[A-Z_-])\.(.+)\.(?:\[[A-Z-]+\]|[A-Z_-])$", r"\1"),
        (r"(?:ox(M)|cam(C)|ph?([STY])|^ac-?([A-Z]))", r"\1\2\3\4"),
        (r"^n\[|c\[([^\]]*\])$", r"[\1"),
        (r"\((?:[^()]|\([^()]*\))*\)|\[(?:[^\[\]]|\[[^\]]*\])*\]|[+-]\d+(?:\.\d+)?|[_*#@-]", ""),
    ):
        distinct = pc.replace_substring_regex(distinct, pattern, replacement)
    return pc.ascii_upper(distinct).take(coded.indices)


def without_charges(sequences: pa.Array) -> pa.Array:
    """Removes the charge after a peptide, as in `K.PEPTIDEK2.A`, `_PEPTIDEK_.2` or `PEPTIDEK/2`."""
    return pc.replace_substring_regex(sequences, r"([A-Z\])_])(?:[._]?[1-9]|/\+?\d\d?)(\.[A-Z_-])?$", r"\1\2")


def with_modifications(sequence: str, modifications: Iterable[Modification]) -> str:
    """Writes a sequence with its modifications in ProForma notation, as in `PEM[+15.995]K`."""
    tags: dict[int | None, str] = defaultdict(str)
    for position, name in modifications:
        tags[position and min(position, len(sequence) + 1)] += f"[{name}]"
    if not tags:
        return sequence
    anywhere, start, end = tags[None], tags[0], tags[len(sequence) + 1]
    inner = "".join(residue + tags[position] for position, residue in enumerate(sequence, 1))
    return f"{anywhere and anywhere + '?'}{start and start + '-'}{inner}{end and '-' + end}"


def listed_modifications(cell: str, has_sites: bool = True) -> list[Modification]:
    """Reads the modifications from a cell that lists them apart from the sequence.

    A mass there is always a shift. Without `has_sites`, the residue numbers in the cell are not used.
    """
    if len(cell) > _MOST_CHARACTERS:  # stays whole, and so is an unknown modification
        return [(None, cell)]
    found: list[Modification] = []
    for item in map(str.strip, re.findall(r"(?:\[[^\]]*\]|\([^)]*\)|[^;,])+", cell)):
        if item.lower() in ("", "unmodified"):
            continue
        parts = next(filter(None, (form.fullmatch(item) for form in _LISTED))).groupdict()
        site = (parts.get("site") or "").strip().lower().removeprefix("protein ")
        position = (
            int(site)
            if site.isdecimal() and len(site) < 10 and has_sites
            else {"nt": 0, "ct": C_TERMINUS}.get(site.replace("-", "")[:2])
        )
        found += [(position, signed(parts["name"]))] * int(parts.get("count") or 1)
    return found


def signed(shift: str) -> str:
    """Puts a plus before a mass shift with no sign, which could else be the mass of the whole residue."""
    return f"+{shift}" if re.fullmatch(r"[\d.]+", shift) else shift
