"""The identifiers in free text: a list as people paste it from papers, consoles and mail."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from ..errors import counted, quoted
from ..identifiers import LOCUS, looks_like_code, looks_like_identifier
from ..report import Report
from ..table.names import name_key
from ..table.numbers import is_missing

_BULLET = re.compile(r"^(?:[-*\u2022]|\d+[.)]|\[\d+\])\s+")
# What code and prose put around items: c("a", "b"), ['a', 'b'], `a`, curly quotes.
_WRAPPING = re.compile(r"^(?:\w+\s*(?:<-|=)\s*)?(?:c\()?|[\"'`\u2018\u2019\u201c\u201d\[\]{}]")
_JOINED_LOCUS = re.compile(rf"(?<=\d)[/|+](?={LOCUS.pattern})", re.IGNORECASE)


class Item(NamedTuple):
    """One identifier of a list, with its line."""

    line: int
    text: str


def fasta_identifiers(lines: dict[int, str]) -> list[Item]:
    """Returns the first word of each FASTA header, or an empty list if the text is not FASTA.

    A > before a plain word is a console's prompt.
    """
    headers = [
        Item(number, line[1:].split()[0]) for number, line in lines.items() if re.match(r">\s*\S", line)
    ]
    return headers if any(looks_like_code(header.text) for header in headers) else []


def pasted_identifiers(lines: dict[int, str], headers: Collection[str], report: Report) -> list[Item]:
    """Returns the identifiers in free text, given its lines by number.

    `headers` has the `name_key` of each column name that may stand above the list.
    """
    lines = {
        number: line for number, line in lines.items() if line and not line.startswith(("#", "```", "> "))
    }
    return list(_items(_without_titles(lines, headers, report), report))


def _without_titles(lines: dict[int, str], headers: Collection[str], report: Report) -> dict[int, str]:
    """Removes the headings above a list.

    The words of a title must not be looked up, since many are gene symbols too.
    """
    has_identifiers = any(map(_holds_identifier, lines.values()))
    for number, line in list(lines.items())[:-1]:
        is_header = name_key(line) in headers or line.lower().startswith("sep=")
        is_prose = has_identifiers and re.search(r"[a-z]{2}:? +\w|:$", line) and not _holds_identifier(line)
        if not (is_header or is_prose):
            break
        report.info(f"{quoted(line)} was skipped as a heading.", number)
        del lines[number]
    return lines


def _holds_identifier(line: str) -> bool:
    return any(map(looks_like_identifier, re.split(r"[\s,;\"']+", line)))


def _items(lines: dict[int, str], report: Report) -> Iterator[Item]:
    """Splits lines into identifiers, without bullets, quotes, brackets and descriptions."""
    cleaned = {
        number: _JOINED_LOCUS.sub(",", _WRAPPING.sub("", _BULLET.sub("", line)))
        for number, line in lines.items()
    }
    *upper_lines, _ = cleaned.values() or [""]
    # Within one of several lines, "a;b" is a protein group. Elsewhere the semicolon parts the items.
    semicolon_separates = all(line.endswith(";") for line in upper_lines) and not any(
        re.search(r"[^;\s][,\t ]+[^;\s]", line) for line in cleaned.values()
    )
    group_lines, described_lines = [], []
    for number, line in cleaned.items():
        line = line.replace(";", ",") if semicolon_separates else re.sub(r"(?<!\s)\s++;\s*|;\s*", ";", line)
        is_in_description = False
        for piece in re.split(r"[,\t]", line):
            words = [
                word for word in (word.strip(".:;()|") for word in piece.split()) if not is_missing(word)
            ]
            if not words or (is_in_description and not looks_like_identifier(words[0])):
                continue
            is_in_description = (bool(upper_lines) or " (" in piece) and _is_described(words)
            if is_in_description:
                words = words[:1]
                described_lines.append(number)
            group_lines += [number for word in words if ";" in word]
            yield from (Item(number, word) for word in words)
    if group_lines:
        message = f'{counted(len(group_lines), "group")} like "a;b" counted under the first member only.'
        report.warn(f"{message} Part identifiers with commas or line ends to count each.", group_lines[0])
    if described_lines:
        report.info(
            f"The words after {counted(len(described_lines), 'identifier')} were skipped.", described_lines[0]
        )


def _is_described(words: list[str]) -> bool:
    """Tells whether the words are one identifier followed by its description."""
    if len(words) < 2 or any(map(looks_like_identifier, words[1:3])):
        return False
    if looks_like_identifier(words[0]):
        return not any(map(looks_like_identifier, words[1:])) or not any(map(looks_like_code, words[1:3]))
    return looks_like_code(words[0]) and not any(map(looks_like_code, words[1:3])) and words[1].islower()
