"""A store of simulated data says so on every page, in every response and in the name of every download."""

from collections.abc import Callable
from typing import Any

from datasette import hookimpl

from thaledb.asgi import App, Message, changing_responses
from thaledb.store import SIMULATED_NOTICE


@hookimpl
def extra_template_vars(datasette: Any) -> dict[str, str]:
    return {"simulated_notice": SIMULATED_NOTICE} if _is_simulated(datasette) else {}


@hookimpl
def asgi_wrapper(datasette: Any) -> Callable[[App], App]:
    return changing_responses(_marked) if _is_simulated(datasette) else lambda app: app


def _is_simulated(datasette: Any) -> bool:
    return bool((datasette.plugin_config("thaledb") or {}).get("simulated"))


def _marked(scope: Message, start: Message, message: Message) -> Message:
    if message is not start:
        return message
    headers = [
        (name, value.replace(b'filename="', b'filename="simulated_')) for name, value in start["headers"]
    ]
    return {**start, "headers": [*headers, (b"x-thaledb-data", b"simulated")]}
