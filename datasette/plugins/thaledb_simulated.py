"""A store of simulated data says so on every page, in every response and in the name of every download."""

from collections.abc import Callable
from typing import Any

from datasette import hookimpl

from thaledb.site.middleware import App, Message, changing_responses
from thaledb.store import SIMULATED_NOTICE


@hookimpl
def prepare_jinja2_environment(env: Any, datasette: Any) -> None:
    """Gives the templates the notice of simulated data, or None for a store of real data."""
    env.globals["simulated_notice"] = SIMULATED_NOTICE if datasette.build.simulated else None


@hookimpl
def asgi_wrapper(datasette: Any) -> Callable[[App], App]:
    """Returns the middleware that marks the headers and the downloads' names, if the data are simulated."""
    return changing_responses(_marked) if datasette.build.simulated else lambda app: app


def _marked(scope: Message, start: Message, message: Message) -> Message:
    if message is not start:
        return message
    headers = [
        (name, value.replace(b'filename="', b'filename="simulated_')) for name, value in start["headers"]
    ]
    return {**start, "headers": [*headers, (b"x-thaledb-data", b"simulated")]}
