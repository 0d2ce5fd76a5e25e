"""The commands that make a store, or the sources for one."""

import gc
import shlex
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import ThaledbError
from ..loaders.errors import counted
from ..store import SIMULATED_NOTICE
from .output import print_table
from .terminal import say, store_option

if TYPE_CHECKING:
    from ..pipeline.summary import Summary

manifest_argument = click.argument("manifest", type=click.Path(path_type=Path), default="sources.toml")
folder_argument = click.argument("folder", type=click.Path(path_type=Path), metavar="DIR")


@click.command()
@manifest_argument
@store_option
@click.option("--force", is_flag=True, help="Build even if nothing has changed.")
@click.option("--verbose", "-v", is_flag=True, help="Print every note, not only warnings.")
def rebuild(manifest: Path, store: Path, force: bool, verbose: bool) -> None:
    """Build the store from the sources in MANIFEST.

    The store changes only if every file loads and every check passes.

    \b
    Example:
      thaledb rebuild sources.toml --store store
    """
    # A rebuild makes millions of short-lived tuples and next to no cycles: collecting often is waste.
    gc.set_threshold(1_000_000)
    from ..pipeline import rebuild as pipeline
    from ..pipeline.builds import StoreFolder

    before = StoreFolder(store).current_record()
    try:
        summary = pipeline.rebuild(manifest, store, force=force, progress=True)
    except ThaledbError as error:
        raise ThaledbError(f"{error}\nThe store was not changed.") from error
    _say_notes(summary, verbose)
    if summary.changed:
        files = f"{counted(len(summary.files), 'file')} ({summary.files_from_cache} from the cache)"
        say(f"Built the store in {store} from {files}: {_contents(summary)}.")
    else:
        say(f"The store in {store} is up to date: {_contents(summary)}.")
    if summary.simulated:
        say(SIMULATED_NOTICE)
        if before and not before["summary"]["simulated"]:
            say("warning: this replaced a store of real data. Rebuild from its manifest to have it back.")


@click.command()
@manifest_argument
def check(manifest: Path) -> None:
    """Read the sources in MANIFEST and report, without building.

    It fails wherever a rebuild would.

    \b
    Example:
      thaledb check sources.toml
    """
    from ..pipeline import rebuild as pipeline
    from ..pipeline.summary import FileSummary

    summary = pipeline.check(manifest, progress=True)
    print_table(FileSummary._fields, summary.files)
    _say_notes(summary, verbose=True)
    say(f"The sources can be built: {_contents(summary)}.")
    if summary.simulated:
        say("SIMULATED DATA: these sources are simulated.")


@click.command()
@folder_argument
def init(folder: Path) -> None:
    """Write a starter manifest, DIR/sources.toml.

    \b
    Example:
      thaledb init .
    """
    from ..starter import write_starter

    manifest = shlex.quote(str(write_starter(folder)))
    say(f"Wrote {manifest}. Name your files in it, then run: thaledb rebuild {manifest}")


@click.command()
@folder_argument
@click.option(
    "--seed",
    type=click.IntRange(min=0),
    default=1,
    show_default=True,
    help="The same seed gives the same files.",
)
def demo(folder: Path, seed: int) -> None:
    """Write simulated sources, their manifest and their known truth into DIR.

    \b
    Example:
      thaledb demo demo && thaledb rebuild demo/sources.toml
    """
    from ..demo import write_demo

    say(f"Wrote SIMULATED sources and their manifest, {write_demo(folder, seed)}.")


def _say_notes(summary: "Summary", verbose: bool) -> None:
    shown = [note for note in summary.notes if verbose or note.level == "warning"]
    for note in shown:
        say(str(note))
    if hidden := len(summary.notes) - len(shown):
        say(f"{counted(hidden, 'note')} of information not shown: use --verbose, or see the table load_note.")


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
