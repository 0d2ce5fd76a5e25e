"""The task of reading one file. It stands alone, so that its cache key depends on little but the loader."""

from collections.abc import Callable

from ..loaders.io.files import InputFile
from ..loaders.options import ReadOptions
from ..loaders.report import Report
from .cache import Tables
from .task_inputs import HashedFile


def read_file(
    report: Report,
    load: Callable[[InputFile, ReadOptions, Report], Tables],
    content: HashedFile,
    options: ReadOptions,
) -> Tables:
    """Runs a loader on a file, and makes sure that the file did not change meanwhile."""
    tables = load(content.file, options, report)
    if tables:
        content.check_unchanged()
    return tables
