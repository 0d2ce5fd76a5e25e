"""Warnings that a search's files may not mean what they were read as."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np
import pyarrow as pa

from ...loaders.errors import listed, quoted
from ...loaders.report import Report
from ...loaders.spectral.psms.matches import LARGE_SHARE, Mark
from .combined_psms import Psms
from .engine_files import EngineFile
from .exclusions import Exclusions

_PREFIX = re.compile(r"(\W*[A-Za-z]{2,}\d?[\W_]+)(.+)")
_SUFFIX = re.compile(r"(.+?)([\W_]+[A-Za-z]+)")
_FEWEST_TAGGED = 2


def warn_of_unknown_decoys(
    psms: Psms, searched: Collection[str], exclusions: Exclusions, report: Report
) -> None:
    """Warns of proteins that are named like others but for a tag, in a search that has no known decoys."""
    if (psms.mark == Mark.DECOY).any():
        return
    matched = {name for names in psms.protein_lists for name in names if exclusions.mark(name) is Mark.NONE}
    tags: Counter[tuple[str, str]] = Counter()
    for name in matched:
        if (found := _PREFIX.fullmatch(name)) and (found[2] in matched or found[2] in searched):
            tags["decoy_prefixes", found[1]] += 1
        if (found := _SUFFIX.fullmatch(name)) and (found[1] in matched or found[1] in searched):
            tags["decoy_suffixes", found[2]] += 1
    for (setting, tag), count in sorted(tags.items()):
        if count >= _FEWEST_TAGGED:
            report.warn(
                f"{count:,} proteins are named like others but for {quoted(tag)}, and were taken for "
                "targets. "
                f"If they are decoys, set `{setting} = [{quoted(tag)}]`."
            )


def warn_of_shared_runs(psms: Psms, files: Sequence[EngineFile], report: Report) -> None:
    """Warns of a run whose scan numbers are in several files, which may be of raw files with one name."""
    pairs = (
        np.unique(psms.run.astype(np.int64) * len(files) + psms.file_index)
        if len(files) > 1
        else np.zeros(0, int)
    )
    for run in np.flatnonzero(np.bincount(pairs // len(files)) > 1).tolist():
        rows = np.flatnonzero((psms.run == run) & (psms.mark != Mark.DECOY))
        matches = pa.table({"scan": psms.scan.take(rows), "file": psms.file_index[rows]}).drop_null()
        n_files = matches.group_by("scan").aggregate([("file", "count_distinct")])["file_count_distinct"]
        if len(n_files) and np.mean(n_files.to_numpy() > 1) > LARGE_SHARE:
            paths = listed(files[number].path for number in np.unique(psms.file_index[rows]))
            report.warn(
                f"{paths} have matches to the same scans of the run {quoted(psms.runs[run], 200)}, and were "
                "read "
                "as one run. If they are of different raw files with one name, give each a source."
            )
            return
