"""CSV downloads in which no cell is a spreadsheet formula."""

import csv
import io
from collections.abc import Callable

from datasette import hookimpl

from thaledb.export.cell_text import as_plain_text
from thaledb.site.middleware import App, Message, changing_responses


@hookimpl
def asgi_wrapper() -> Callable[[App], App]:
    """Returns the middleware that escapes formulas in Datasette's own CSV downloads."""
    return changing_responses(_escape_csv_message)


def _escape_csv_message(scope: Message, start: Message, message: Message) -> Message:
    if _is_datasettes_csv(scope["path"]) and start["status"] == 200 and message.get("body"):
        return {**message, "body": _without_formulas(message["body"])}
    return message


def _is_datasettes_csv(path: str) -> bool:
    return path.startswith("/thaledb") and path.endswith(".csv")


def _without_formulas(body: bytes) -> bytes:
    """Escapes the formulas in a chunk of CSV, which parses by itself since Datasette sends whole rows."""
    text = io.StringIO()
    csv.writer(text).writerows(
        map(as_plain_text, row) for row in csv.reader(io.StringIO(body.decode(), newline=""))
    )
    return text.getvalue().encode()
