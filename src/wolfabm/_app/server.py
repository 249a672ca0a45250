"""Serves the page, without the reports that Solara would send to its makers."""

import errno
import ipaddress
import os
import socket
import sys
import warnings
import webbrowser
from importlib import import_module
from importlib.util import find_spec
from threading import Thread
from typing import Any

from .._errors import InputError, Notice, how_to_install
from .edited_scenario import Source
from .session import Session
from .websocket_guard import WebsocketGuard

#: What every new tab opens with. Solara imports the page by name, so it cannot be passed in.
source: Source

_SOLARA_SETTINGS = {
    "SOLARA_APP": f"{__package__}.page",
    "SOLARA_MODE": "production",
    "SOLARA_TELEMETRY_MIXPANEL_ENABLE": "false",
    "SOLARA_TELEMETRY_SERVER_USER_ID": "none",
    "SOLARA_ASSETS_PROXY": "true",
    "SOLARA_ASSETS_FONTAWESOME_ENABLED": "false",
    "SOLARA_CHECK_HOOKS": "off",  # It warns of Mesa's own components.
    "SOLARA_THEME_LOADER": "plain",
    "SOLARA_THEME_SHOW_BANNER": "false",
    "SOLARA_THEME_TITLE": "wolfabm",
    # Long enough for a laptop to sleep through a break.
    "SOLARA_KERNEL_CULL_TIMEOUT": "3h",
}


def serve(shown: Source, host: str, port: int, open_browser: bool) -> None:
    """Runs until interrupted."""
    global source
    source = shown
    _check_extra()
    # The page gives such a step a place itself.
    warnings.filterwarnings("ignore", "The plugin's step", Notice)
    Session(source)  # Bad input is refused here, not in the first tab.
    warnings.simplefilter("ignore", Notice)

    with _listen(host, port) as listener:
        app = _solara_app()
        address, port = listener.getsockname()[:2]
        reach = ipaddress.ip_address(address)
        name = "localhost" if reach.is_unspecified else f"[{host}]" if ":" in host else host
        _announce(f"http://{name}:{port}", reach.is_loopback, open_browser)
        own_names = {host.lower(), address, "localhost"} if reach.is_loopback else None
        _run(WebsocketGuard(app, own_names), listener)


def _solara_app() -> Any:
    os.environ.update(_SOLARA_SETTINGS)
    from solara.server.starlette import app

    from .planning.answers import Answers

    import_module(_SOLARA_SETTINGS["SOLARA_APP"])
    return Answers(app)


def _announce(url: str, is_local: bool, open_browser: bool) -> None:
    print(
        f"The app is at {url}\nIts planning page is at {url}/plan\nPress Ctrl+C to stop it.",
        flush=True,
    )
    if not is_local:
        print(
            "Note: anyone who can reach this computer can use the app, with no password. "
            "Do this only on a network that you trust.",
            file=sys.stderr,
        )
    if open_browser:
        # With a browser in the terminal, opening would not return until it is closed.
        Thread(target=webbrowser.open, args=[url], daemon=True).start()


def _run(app: Any, listener: socket.socket) -> None:
    import uvicorn

    config = uvicorn.Config(app, log_level="warning", timeout_graceful_shutdown=2)
    uvicorn.Server(config).run([listener])


def _check_extra() -> None:
    if not all(map(find_spec, ("solara", "solara_assets", "altair", "uvicorn"))):
        raise InputError(f"The app needs the app extra. {how_to_install('app')}")


def _listen(host: str, port: int) -> socket.socket:
    """Binds at once, so that a browser can knock while the server is still starting."""
    try:
        if not host.strip():
            raise OSError  # To a socket, no name would mean every network.
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) in (errno.EADDRINUSE, errno.EACCES):
            raise InputError(
                f"Port {port} is taken or not allowed. If the app is running already, open "
                f"http://localhost:{port}. Otherwise choose another port, or --port 0 for any."
            ) from None
        raise InputError(
            f"--host {host}: that is no address of this computer. Leave it out for this computer "
            "alone, or give 0.0.0.0 to let the whole network in."
        ) from None
