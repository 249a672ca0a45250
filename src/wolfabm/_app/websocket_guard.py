"""What a browser may say to the server over its WebSocket."""

import json
from typing import Any
from urllib.parse import urlsplit


class WebsocketGuard:
    """Lets in only the app's own pages, and of their messages only those that the pages need."""

    def __init__(self, app: Any, names: set[str] | None) -> None:
        self._app, self._names = app, names

    async def __call__(self, scope: dict[str, Any], receive: Any, send: Any) -> None:
        async def screened() -> Any:
            while True:
                event = await receive()
                if event["type"] != "websocket.receive" or is_harmless(event.get("text")):
                    return event

        if scope["type"] != "websocket":
            await self._app(scope, receive, send)
        elif self.is_own(dict(scope["headers"])):
            await self._app(scope, screened, send)
        else:
            await send({"type": "websocket.close", "code": 1008})

    def is_own(self, headers: dict[bytes, bytes]) -> bool:
        """Browsers let any site open a WebSocket to localhost."""
        origin = urlsplit(headers.get(b"origin", b"").decode("latin-1"))
        is_same = origin.netloc == headers.get(b"host", b"").decode("latin-1")
        return is_same and (self._names is None or origin.hostname in self._names)


def is_harmless(text: str | None) -> bool:
    """Whether a message of Jupyter's widget protocol may pass.

    The protocol lets a page make widgets, and ipyvue's custom messages can name any Python
    callable to make one with. Our pages only send events, and never binary messages.
    """
    try:
        message = json.loads(text or "")
        kind, content = message["header"]["msg_type"], message["content"]
        if kind == "comm_open":
            return content["target_name"] in ("solara.control", "jupyter.widget.control")
        if kind == "comm_msg" and content["data"]["method"] == "custom":
            return bool(content["data"]["content"].keys() <= {"event", "data"})
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return False
    return True
