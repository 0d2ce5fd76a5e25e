"""Telling identifiers, decoys and contaminants from other text.

Which protein an identifier names depends on the other sources, so that is decided in sql/identifiers.
"""

import re
from collections.abc import Sequence

from .options import IdentifierSettings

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
_CODE = re.compile(r"(?=\S*\d)(?=\S*[A-Za-z])[^\s]+(?:; ?\S+)*")


def looks_like_identifier(text: str) -> bool:
    """Whether the text starts with a locus or an accession of a known form."""
    return _IDENTIFIER.match(text) is not None


def looks_like_code(text: str) -> bool:
    """Whether the text could be an identifier of any species: one word, with letters and digits."""
    return _CODE.fullmatch(text) is not None


def exclusion_patterns(settings: IdentifierSettings) -> dict[str, str]:
    """What is no protein of the sample, by the reason to give for leaving it out."""
    return {
        "decoys": _prefix_pattern(settings.decoy_prefixes),
        "contaminants": _prefix_pattern(settings.contaminant_prefixes),
    }


def _prefix_pattern(prefixes: Sequence[str]) -> str:
    """A pattern, valid in Python, Arrow and DuckDB, for identifiers that start with one of the prefixes."""
    if not prefixes:
        return r"[^\s\S]"
    # Search engines put the prefix before or after the database tag: rev_sp|P1| and sp|DECOY_P1|.
    return rf"(?i)^(?:[a-z]{{2}}\|)?(?:{'|'.join(map(re.escape, prefixes))})"
