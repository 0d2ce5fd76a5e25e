"""The commands that make a store, or the sources for one."""

import gc
import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..loaders.errors import counted
from ..store import SIMULATED_NOTICE
from .output import print_table
from .terminal import say, store_option
from .unattended import RunReport, as_megabytes, watching_memory

if TYPE_CHECKING:
    from ..pipeline.summary import Summary

manifest_argument = click.argument("manifest", type=click.Path(path_type=Path), default="sources.toml")


@click.command()
@manifest_argument
@store_option
@click.option("--force", is_flag=True, help="Build every table anew, even if nothing has changed.")
@click.option("--refresh", is_flag=True, help="Download the sources that have a url again.")
@click.option("--allow-shrink", is_flag=True, help="Publish even if a source has shrunk sharply.")
@click.option("--verbose", "-v", is_flag=True, help="Print every note, not only warnings.")
@click.option(
    "--quiet", "-q", is_flag=True, help="Print only errors, and warnings that the last build lacked."
)
@click.option(
    "--report",
    type=click.Path(path_type=Path, dir_okay=False),
    help="Write how it ended as JSON; - for standard output.",
)
@click.option(
    "--jobs", "-j", type=click.IntRange(1, 1024), help="The processors to use here. By default all."
)
@click.option("--memory", metavar="SIZE", callback=as_megabytes, help="The memory to use here, such as 4GB.")
@click.option("--scheduler", metavar="ADDRESS", help="Read files and analyse runs on this Dask cluster.")
def rebuild(
    manifest: Path,
    store: Path,
    verbose: bool,
    quiet: bool,
    report: Path | None,
    memory: int | None,
    **options: Any,
) -> None:
    """Build the store from the sources in MANIFEST.

    The store changes only if every file loads and every check passes.

    \b
    Example:
      thaledb rebuild sources.toml --store store
      thaledb rebuild --quiet --report report.json --memory 4GB
    """
    # A rebuild makes millions of short-lived tuples and next to no cycles: collecting often is waste.
    gc.set_threshold(1_000_000)
    from ..pipeline import rebuild as pipeline
    from ..pipeline.builds import StoreFolder
    from ..pipeline.summary import Summary

    before = Summary.of_unchanged(record["summary"]) if (record := StoreFolder(store).last_record()) else None
    run = RunReport(report, manifest, store)
    with run.recording_failure(), watching_memory(memory, run):
        summary = pipeline.rebuild(manifest, store, progress=not quiet, memory_mb=memory, **options)
    run.succeeded(summary)
    if quiet:
        _say_new_warnings(summary, before)
    else:
        _say_notes(summary, verbose)
        _say_outcome(summary, store)
    if summary.simulated and (summary.changed or not quiet):
        say(SIMULATED_NOTICE)
        if before and not before.simulated:
            say("warning: this replaced a store of real data. `thaledb rollback` brings it back.")


@click.command()
@manifest_argument
@store_option
def check(manifest: Path, store: Path) -> None:
    """Read the sources in MANIFEST and report, without building.

    It fails wherever a first rebuild would. Only downloads are kept, in the store's folder.

    \b
    Example:
      thaledb check sources.toml
    """
    from ..pipeline import rebuild as pipeline
    from ..pipeline.summary import FileSummary

    summary = pipeline.check(manifest, store, progress=True)
    print_table(FileSummary._fields, summary.files)
    _say_notes(summary, verbose=True)
    say(f"The sources can be built: {_contents(summary)}.")
    if summary.simulated:
        say("SIMULATED DATA: these sources are simulated.")


@click.command()
@click.argument("folder", type=click.Path(path_type=Path), metavar="[DIR]", default=".")
@click.option("--arabidopsis", is_flag=True, help="List the public Arabidopsis sources, ready to build.")
def init(folder: Path, arabidopsis: bool) -> None:
    """Write a starter manifest, DIR/sources.toml.

    \b
    Example:
      thaledb init .
      thaledb init --arabidopsis
    """
    from ..starter import write_starter

    manifest = shlex.quote(str(write_starter(folder, arabidopsis)))
    then = "To download its sources and build the store," if arabidopsis else "Name your files in it, then"
    say(f"Wrote {manifest}. {then} run: thaledb rebuild {manifest}")


@click.command()
@click.argument("folder", type=click.Path(path_type=Path), metavar="DIR")
@click.option(
    "--seed",
    type=click.IntRange(min=0),
    default=1,
    show_default=True,
    help="The same seed gives the same files.",
)
@click.option(
    "--scale", type=click.IntRange(1, 12), default=1, help="Makes every source this many times as large."
)
def demo(folder: Path, seed: int, scale: int) -> None:
    """Write simulated sources, their manifest and their known truth into DIR.

    \b
    Example:
      thaledb demo demo && thaledb rebuild demo/sources.toml
    """
    from ..demo import write_demo

    say(f"Wrote SIMULATED sources and their manifest, {write_demo(folder, seed, scale)}.")


def _say_notes(summary: "Summary", verbose: bool) -> None:
    shown = [note for note in summary.notes if verbose or note.level == "warning"]
    for note in shown:
        say(str(note))
    if hidden := len(summary.notes) - len(shown):
        say(f"{counted(hidden, 'note')} of information not shown: use --verbose, or see the table load_note.")


def _say_new_warnings(summary: "Summary", before: "Summary | None") -> None:
    """cron mails whatever is printed, and the same mail each night is soon not read."""
    known = {note._replace(line=None) for note in before.notes} if before else set()
    for note in summary.notes:
        if note.level == "warning" and note._replace(line=None) not in known:
            say(str(note))


def _say_outcome(summary: "Summary", store: Path) -> None:
    if summary.changed:
        files = f"{counted(len(summary.files), 'file')} ({summary.files_from_cache} from the cache)"
        say(f"Built the store in {store} from {files}: {_contents(summary)}.")
    else:
        say(f"The store in {store} is up to date: {_contents(summary)}.")


def _contents(summary: "Summary") -> str:
    counts = summary.counts
    contents = (
        f"{counted(counts['protein'], 'protein')}, {counts['npas']:,} with NPAS, "
        f"{counted(counts['marker_set'], 'marker set')}, {counted(counts['sample'], 'sample')}"
    )
    if counts["search_psm"]:
        contents += f", {counted(counts['search_psm'], 'PSM')}"
    if counts["spatial_dataset"]:
        contents += f", {counted(counts['spatial_dataset'], 'spatial map')}"
    if counts["n15_rule"]:
        contents += f", {counted(counts['n15_rule'], '15N run')}"
    if counts["sec_run"]:
        contents += (
            f", {counted(counts['sec_run'], 'SEC run')}, {counted(counts['network_edge'], 'network edge')}"
        )
    return contents
