"""The command line. Each command imports what it needs when it runs, so that all start quickly."""

import io
import os
import sys
from typing import Any

import click

from ..errors import ThaledbError
from ..version import VERSION
from .building import check, rebuild
from .exporting import export
from .history import diff, rollback
from .querying import mmap, sql
from .serving import serve
from .starting import demo, init
from .terminal import is_interruption, say


class Commands(click.Group):
    """The group of commands, which turns an expected error into a message and an exit status."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except ThaledbError as error:
            say(str(error))
            ctx.exit(error.exit_status)
        except RuntimeError as error:
            if is_interruption(error):
                raise click.Abort from error
            raise
        except BrokenPipeError:  # as after `| head`; closing standard output would raise it again
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        except OSError as error:
            say(f"{error.filename}: {error.strerror}." if error.filename else str(error))
        ctx.exit(1)


@click.group(
    cls=Commands,
    commands=[rebuild, check, diff, rollback, init, demo, sql, mmap, export, serve],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(VERSION, prog_name="thaledb")
def main() -> None:
    """One DuckDB store for a lab's plant proteomics results.

    \b
    Example:
      thaledb demo demo
      thaledb rebuild demo/sources.toml
      thaledb serve
    """
    # Results are UTF-8 under any locale, cron's included.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
