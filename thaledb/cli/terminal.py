"""What the commands share: messages on standard error, and their common options."""

import re
from pathlib import Path

import click

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")

store_option = click.option(
    "--store",
    type=click.Path(path_type=Path),
    default="store",
    show_default=True,
    metavar="DIR",
    help="The store's folder.",
)
format_option = click.option(
    "--format",
    "output_format",
    type=click.Choice(["table", "csv", "tsv", "json", "parquet"], case_sensitive=False),
    help="By default table on a terminal, and csv in a pipe or a file.",
)


def printable(text: str) -> str:
    """Text from a file must not be able to steer the terminal."""
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], text)


def say(message: str) -> None:
    click.echo(printable(message), err=True)
