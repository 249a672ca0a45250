import socket

import pytest

from wolfabm._app import server


@pytest.fixture(autouse=True)
def extra():
    pytest.importorskip("solara")


def test_without_the_extra_it_names_the_install_command(refused, monkeypatch):
    monkeypatch.setattr(server, "find_spec", lambda name: None)
    assert 'pip install "wolfabm[app]"' in refused("app")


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
    assert server._OwnPageOnly(None, names)._is_own(headers) == let_in


def test_a_page_can_send_events_but_cannot_make_widgets(monkeypatch):
    from ipyvue.VueTemplateWidget import Events

    received = []
    monkeypatch.setattr(Events, "_handle_event", lambda *call: received.append(call[2]))
    server._refuse_widgets_from_pages()
    for content in ({"event": "send", "data": []}, {"create_widget": [], "id": "", "props": {}}):
        Events._handle_event(None, None, content, [])
    assert received == [{"event": "send", "data": []}]
