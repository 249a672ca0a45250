import asyncio
import json
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from wolfabm._app import server
from wolfabm._app.websocket_guard import WebsocketGuard


@pytest.fixture(autouse=True)
def extra():
    pytest.importorskip("solara")


def test_without_the_extra_it_names_the_install_command(refused, monkeypatch):
    monkeypatch.setattr(server, "find_spec", lambda name: None)
    assert 'pip install ".[app]"' in refused("app")


def test_a_taken_port_is_named(refused):
    with socket.create_server(("localhost", 0)) as taken:
        port = taken.getsockname()[1]
        message = refused("app", "--port", port)
    assert f"Port {port} is taken" in message
    assert "--port 0" in message


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["alpz"], "Did you mean 'alps'?"),
        (["wolf-dog-matrix"], "no packs to watch"),
        (["--population", "none.csv"], "none.csv: no such file"),
        (["--plugin", "none.py"], "none.py: no such file"),
        (["--set", "mortality.pup=2"], "mortality.pup is 2"),
        (["--host", ""], "no address of this computer"),
    ],
)
def test_bad_input_is_refused_before_it_listens(refused, arguments, complaint):
    assert complaint in refused("app", *arguments)


@pytest.mark.parametrize(
    ("origin", "host", "names", "let_in"),
    [
        ("http://localhost:1", "localhost:1", {"localhost"}, True),
        ("http://localhost:2", "localhost:1", {"localhost"}, False),
        ("http://site.test:1", "site.test:1", {"localhost"}, False),
        ("http://teacher.test:1", "teacher.test:1", None, True),
        ("http://site.test", "teacher.test:1", None, False),
    ],
)
def test_which_pages_count_as_the_apps_own(origin, host, names, let_in):
    headers = {b"origin": origin.encode(), b"host": host.encode()}
    assert WebsocketGuard(None, names).is_own(headers) == let_in


def test_a_page_can_send_events_but_cannot_make_widgets():
    def frame(kind, **content):
        text = json.dumps({"header": {"msg_type": kind}, "content": content})
        return {"type": "websocket.receive", "text": text}

    def custom(**content):
        return frame("comm_msg", data={"method": "custom", "content": content})

    wanted = [
        frame("comm_open", target_name="solara.control"),
        custom(event="send", data=["step"]),
        {"type": "websocket.disconnect"},
    ]
    waiting = [
        custom(create_widget=[], id="", props={}),
        custom(event="send", update_ref={}),
        frame("comm_open", target_name="jupyter.widget"),
        {"type": "websocket.receive", "bytes": b"\0\0\0\1"},
        {"type": "websocket.receive", "text": "[]"},
        *wanted,
    ]
    received = []

    async def receive():
        return waiting.pop(0)

    async def app(scope, receive, send):
        while waiting:
            received.append(await receive())

    scope = {"type": "websocket", "headers": [(b"origin", b"http://a:1"), (b"host", b"a:1")]}
    # In a thread, as the browser tests leave an event loop running in this one.
    with ThreadPoolExecutor() as threads:
        threads.submit(asyncio.run, WebsocketGuard(app, None)(scope, receive, None)).result()
    assert received == wanted
