"""A search's results in the files that MSpC writes, for scripts that read those."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..engine.package_files import read_query
from .cell_text import as_plain_text

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_VALUES = ("UniquePsms", "SharedPsms", "TotalPsms", "TotalCorrectedPsms", "uNSAF", "NSAF", "dNSAF")


def write_mspc_files(store: "DuckDBPyConnection", source: str, folder: Path) -> list[Path]:
    """Writes a file for each experiment of a search and a summary of all, and returns their paths."""
    experiments = store.execute(read_query("spectral", "mspc_experiments"), [source]).fetchall()
    labels = ["ProteinGroup", "WhiteListID"][: 1 + experiments[0][2]]
    names: dict[int, list[object]] = {}
    values: dict[str, dict[int, list[object]]] = {name: {} for name, *_ in experiments}
    for experiment, group_id, group, label, *numbers in store.execute(
        read_query("spectral", "mspc_rows"), [source]
    ).fetchall():
        names[group_id] = [group, label][: len(labels)]
        values[experiment][group_id] = numbers
    titles = [name.removesuffix("*") + "*" * is_folder for name, is_folder, _ in experiments]

    texts: dict[str, str] = {}
    for title, rows in zip(titles, values.values(), strict=True):
        lines: list[list[object]] = [
            [*labels, "UniquePeptides", *_VALUES],
            *([*names[group], *row] for group, row in rows.items()),
        ]
        # The missing m is MSpC's.
        texts[f"{_file_stem(title, list(texts))}_NSAF_Sumary.tsv"] = f"{_cell(title)}\n" + "".join(
            map(_line, lines)
        )
    absent = [0] * (len(_VALUES) + 1)
    side_by_side: list[Sequence[object]] = [
        [cell for title in titles for cell in (title, *[""] * (len(labels) + len(_VALUES) - 1))],
        [*labels, *_VALUES] * len(titles),
        *(
            [cell for rows in values.values() for cell in (*group_names, *rows.get(group, absent)[1:])]
            for group, group_names in names.items()
        ),
    ]
    texts["NSAF_Summary.tsv"] = "".join(map(_line, side_by_side))
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in texts.items():
        (folder / name).write_text(text, "utf-8")
    return [folder / name for name in texts]


def _file_stem(experiment: str, taken: Sequence[str]) -> str:
    """Turns an experiment's name into the stem of a file name that is safe and not yet taken.

    The name comes from a file. It must stay in the folder, and apart from the others on any file system.
    """
    stem = re.sub(r'[\x00-\x1f/\\:*?"<>|]|^\.', "_", experiment.removesuffix("*"))[:100]
    while f"{stem}_NSAF_Sumary.tsv".lower() in map(str.lower, taken):
        stem += "_"
    return stem


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15G}"
    return "" if value is None else as_plain_text(re.sub(r"[\t\r\n]", " ", str(value)))


def _line(cells: Sequence[object]) -> str:
    return "".join(f"{_cell(cell)}\t" for cell in cells) + "\n"
