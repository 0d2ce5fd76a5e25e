"""What a rebuild or a check says when it has succeeded."""

from pathlib import Path
from typing import TYPE_CHECKING

from ..loaders.errors import counted, listed
from .terminal import say

if TYPE_CHECKING:
    from ..engine.summary import Summary


def say_notes(summary: "Summary", verbose: bool) -> None:
    """Prints the warnings and counts the other notes, or prints all notes if `verbose`."""
    shown = [note for note in summary.notes if verbose or note.level == "warning"]
    for note in shown:
        say(str(note))
    if hidden := len(summary.notes) - len(shown):
        say(f"{counted(hidden, 'note')} of information not shown: use --verbose, or see the table load_note.")


def say_new_warnings(summary: "Summary", before: "Summary | None") -> None:
    """Prints only the warnings that the last build did not have.

    cron mails whatever is printed, and the same mail each night is soon not read.
    """
    known = {note._replace(line=None) for note in before.notes} if before else set()
    for note in summary.notes:
        if note.level == "warning" and note._replace(line=None) not in known:
            say(str(note))


def say_outcome(summary: "Summary", store: Path) -> None:
    """Prints whether the store was built or was up to date, and what it holds."""
    if summary.changed:
        files = f"{counted(len(summary.files), 'file')} ({summary.files_from_cache} from the cache)"
        say(f"Built the store in {store} from {files}: {contents(summary)}.")
    else:
        say(f"The store in {store} is up to date: {contents(summary)}.")


def contents(summary: "Summary") -> str:
    """Describes what the store holds, by the counts that the subjects declare, and what it lacks."""
    from ..subjects.registry import project

    counts = summary.counts
    held = ", ".join(
        f"{counts[each.table]:,} {each.singular if counts[each.table] == 1 else each.plural}"
        for each in project().summary_counts
        if each.shown_with is None or counts[each.shown_with]
    )
    return f"{held}; without {listed(summary.missing_sources)}" if summary.missing_sources else held
