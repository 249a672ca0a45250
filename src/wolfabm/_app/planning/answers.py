"""Serves a finished run's pages and download, at an address that only its own tab knows."""

from typing import Any

from starlette.responses import FileResponse, PlainTextResponse, Response

from .command import RUNS

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; img-src data:; style-src 'unsafe-inline'",
    "Cache-Control": "no-store",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


class Answers:
    """Takes /answers/SECRET/NAME, and passes all else on."""

    def __init__(self, app: Any) -> None:
        self._app = app

    async def __call__(self, scope: dict[str, Any], receive: Any, send: Any) -> None:
        is_ours = scope["type"] == "http" and scope["path"].startswith("/answers/")
        await (response_to(scope["path"]) if is_ours else self._app)(scope, receive, send)


def response_to(address: str) -> Response:
    secret, _, name = address.removeprefix("/answers/").partition("/")
    run = RUNS.get(secret)
    if run is None or name not in run.served or not run.close.alive:
        return PlainTextResponse("This answer is gone. Run it again on the planning page.", 404)
    return FileResponse(run.served[name], headers=_HEADERS)
