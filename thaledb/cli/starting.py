"""The commands that write a first manifest."""

import shlex
from pathlib import Path

import click

from .terminal import say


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
    from ..manifest.starter import write_starter
    from ..subjects.registry import project

    manifest = shlex.quote(str(write_starter(folder, project().vocabulary, arabidopsis)))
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
