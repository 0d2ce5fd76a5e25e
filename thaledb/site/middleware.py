"""What Datasette plugins need to change a response on its way out."""

from collections.abc import Awaitable, Callable
from typing import Any

Message = dict[str, Any]
Send = Callable[[Message], Awaitable[None]]
App = Callable[[Message, object, Send], Awaitable[None]]


def changing_responses(change: Callable[[Message, Message, Message], Message]) -> Callable[[App], App]:
    """Makes middleware that passes each message of an HTTP response through `change` before sending it.

    `change` gets the request's scope, the response's first message, and the message itself.
    """

    def wrap(app: App) -> App:
        async def wrapped(scope: Message, receive: object, send: Send) -> None:
            start: Message | None = None

            async def send_changed(message: Message) -> None:
                nonlocal start
                start = start or message
                await send(change(scope, start, message))

            await app(scope, receive, send_changed if scope["type"] == "http" else send)

        return wrapped

    return wrap
