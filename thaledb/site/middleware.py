"""What Datasette plugins need to change a response on its way out."""

from collections.abc import Awaitable, Callable
from typing import Any

Message = dict[str, Any]
Send = Callable[[Message], Awaitable[None]]
App = Callable[[Message, object, Send], Awaitable[None]]


def changing_responses(change: Callable[[Message, Message, Message], Message]) -> Callable[[App], App]:
    """Middleware that sends `change(scope, the response's first message, message)` for each message."""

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
