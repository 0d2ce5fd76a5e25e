"""Telling identifiers, decoys and contaminants from other text.

Which protein an identifier names depends on the other sources, so that is decided in sql/reference.
"""

import re
from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar

from .options import IdentifierSettings
from .report import Report

LOCUS = re.compile(r"AT[1-5CM]G\d{5}(?!\d)", re.IGNORECASE)
_UNIPROT = r"(?:[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2})"
_IDENTIFIER = re.compile(
    rf"""[^\s;,]*?{LOCUS.pattern}      # a locus within the first word
       | (?:\w+_)?(?:sp|tr|gi)\|\w     # a FASTA accession
       | (?:\d+\.|\w+_)?{_UNIPROT}\b
       | [NXYWA]P_\d{{6}}              # RefSeq
       | \d{{3,}}\.[A-Z]\w             # STRING and PaxDb: taxon.name
    """,
    re.IGNORECASE | re.VERBOSE,
)
_SYMBOL_WITH_SEMICOLON = re.compile(r"(?<![\w.|-])[A-Za-z][\w.-]{1,9};(?:\d\w{0,3}|H\d\d?)(?![\w.])")
_HIDDEN_SEMICOLON = "\x01"
_CODE = re.compile(r"(?=\S*\d)(?=\S*[A-Za-z])\S++(?:(?<=\S;) \S++)*+")


class _OnALine(Protocol):
    @property
    def line(self) -> int: ...


Entry = TypeVar("Entry", bound=_OnALine)


def looks_like_identifier(text: str) -> bool:
    """Tells whether the text starts with a locus or an accession of a known form."""
    return _IDENTIFIER.match(text) is not None


def looks_like_code(text: str) -> bool:
    """Tells whether the text could be an identifier of any species: one word, with letters and digits."""
    return _CODE.fullmatch(text) is not None


def hide_symbol_semicolons(text: str) -> str:
    """Hides the semicolon in a gene symbol like PIP2;1, so that it is not taken for a separator."""
    if ";" not in text:
        return text
    return _SYMBOL_WITH_SEMICOLON.sub(
        lambda found: (
            found[0] if looks_like_identifier(found[0]) else found[0].replace(";", _HIDDEN_SEMICOLON)
        ),
        text,
    )


def show_semicolons(text: str) -> str:
    """Puts back the semicolons that `hide_symbol_semicolons` hid."""
    return text.replace(_HIDDEN_SEMICOLON, ";")


def exclusion_patterns(settings: IdentifierSettings) -> dict[str, str]:
    """Returns the patterns that match decoys and contaminants, each under the reason for leaving it out.

    The patterns work alike in Python, Arrow and DuckDB.
    """
    return {
        "decoys": _affix_pattern(settings.decoy_prefixes, settings.decoy_suffixes),
        "contaminants": _affix_pattern(settings.contaminant_prefixes, []),
    }


def without_excluded(
    entries: list[Entry], text_of: Callable[[Entry], str], settings: IdentifierSettings, report: Report
) -> list[Entry]:
    """Returns the entries without decoys and contaminants, and counts those in the report.

    It is for input that is not a table, such as FASTA or pasted text.
    """
    for reason, pattern in exclusion_patterns(settings).items():
        is_excluded = re.compile(pattern).match
        kept, lines = [], []
        for entry in entries:
            if is_excluded(text_of(entry)):
                lines.append(entry.line)
            else:
                kept.append(entry)
        report.dropped(lines, reason)
        entries = kept
    return entries


def _affix_pattern(prefixes: Sequence[str], suffixes: Sequence[str]) -> str:
    def any_of(affixes: Sequence[str]) -> str:
        return "|".join(re.escape(affix).replace("_", "[_:-]") for affix in affixes) or r"[^\s\S]"

    # Search engines put the prefix before or after the database tag: rev_sp|P1| and sp|DECOY_P1|.
    return rf"(?i)^>?(?:(?:[a-z]{{2}}\|)?(?:{any_of(prefixes)})|[^;\s]*(?:{any_of(suffixes)})(?:$|[;|\s]))"
