"""What a rebuild or a check says when it has succeeded."""

from pathlib import Path
from typing import TYPE_CHECKING

from ..loaders.errors import counted
from .terminal import say

if TYPE_CHECKING:
    from ..pipeline.summary import Summary


def say_notes(summary: "Summary", verbose: bool) -> None:
    shown = [note for note in summary.notes if verbose or note.level == "warning"]
    for note in shown:
        say(str(note))
    if hidden := len(summary.notes) - len(shown):
        say(f"{counted(hidden, 'note')} of information not shown: use --verbose, or see the table load_note.")


def say_new_warnings(summary: "Summary", before: "Summary | None") -> None:
    """cron mails whatever is printed, and the same mail each night is soon not read."""
    known = {note._replace(line=None) for note in before.notes} if before else set()
    for note in summary.notes:
        if note.level == "warning" and note._replace(line=None) not in known:
            say(str(note))


def say_outcome(summary: "Summary", store: Path) -> None:
    if summary.changed:
        files = f"{counted(len(summary.files), 'file')} ({summary.files_from_cache} from the cache)"
        say(f"Built the store in {store} from {files}: {contents(summary)}.")
    else:
        say(f"The store in {store} is up to date: {contents(summary)}.")


def contents(summary: "Summary") -> str:
    counts = summary.counts
    parts = [counted(counts["protein"], "protein"), f"{counts['npas']:,} with NPAS"]
    parts += [counted(counts["marker_set"], "marker set"), counted(counts["sample"], "sample")]
    for table, noun in (("search_psm", "PSM"), ("spatial_dataset", "spatial map"), ("n15_rule", "15N run")):
        if counts[table]:
            parts.append(counted(counts[table], noun))
    if counts["sec_run"]:
        parts += [counted(counts["sec_run"], "SEC run"), counted(counts["network_edge"], "network edge")]
    return ", ".join(parts)
