"""`wecsat serve`, and the folder that `wecsat build --pyodide` is given."""

import hashlib
import json
import re
import signal
import socket
import subprocess
from urllib.error import HTTPError
from urllib.request import urlopen

import pytest
from pages import WECSAT

from wecsat.publishing import cli, pyodide, serving


@pytest.fixture
def book(tmp_path):
    (tmp_path / "_build/html").mkdir(parents=True)
    for name in ("html/index.html", "html/a.mjs", "html/a.wasm", "private"):
        (tmp_path / "_build" / name).write_text(name)
    return tmp_path


def refusal(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        cli.main([*map(str, arguments)])
    assert stop.value.code != 0
    return capsys.readouterr().err


def test_the_site_alone_is_served_until_it_is_interrupted(book):
    with subprocess.Popen(
        [WECSAT, "serve", book, "--port=0"],
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # also in the background
    ) as server:
        try:
            address = re.search(r"http://\S+", server.stdout.readline())[0]
            assert urlopen(address).read() == b"html/index.html"
            for name, kind in (("a.mjs", "text/javascript"), ("a.wasm", "application/wasm")):
                headers = urlopen(address + name).headers
                assert (headers["Content-Type"], headers["Cache-Control"]) == (kind, "no-cache")
            with pytest.raises(HTTPError, match="404"):
                urlopen(address + "../private")
        finally:
            server.send_signal(signal.SIGINT)
    assert server.returncode == 0
    assert [path.name for path in book.iterdir()] == ["_build"]


def test_it_listens_on_loopback_only(book, monkeypatch):
    bound = []
    monkeypatch.setattr(serving.Server, "serve_forever", lambda x: bound.append(x.server_address))
    assert cli.main(["serve", str(book), "--port=0"]) == 0
    assert [host for host, _ in bound] == ["127.0.0.1"]


def test_what_cannot_be_served_is_named(book, capsys):
    assert "run `make book` or `wecsat build` first" in refusal(capsys, "serve", book / "none")
    assert not (book / "none").exists()
    assert "from 0 to 65535" in refusal(capsys, "serve", book, "--port=70000")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port} is in use" in refusal(capsys, "serve", book, f"--port={port}")


@pytest.fixture
def copy(tmp_path):
    """A folder with the form of a Pyodide, which lacks one package that another needs."""
    (folder := tmp_path / "pyodide").mkdir()
    depends = dict.fromkeys([*pyodide.PACKAGES, "under-score", "absent", "extra"], ())
    depends |= {"ipython": ["Under_Score"], "stranded": ["absent"]}
    packages = {
        name: {"file_name": f"{name}.whl", "sha256": hashlib.sha256(b"x").hexdigest(), "depends": x}
        for name, x in depends.items()
    }
    for name in (*pyodide.RUNTIME, "notes.txt", *(f"{x}.whl" for x in depends if x != "absent")):
        (folder / name).write_text("x")
    (folder / pyodide.LOCK).write_text(
        json.dumps({"info": {"python": "3.14.0"}, "packages": packages})
    )
    return folder


def test_a_site_offers_the_packages_that_can_load(copy, tmp_path):
    pyodide.check(copy)
    pyodide.copy(copy, target := tmp_path / "target")
    names = {*pyodide.PACKAGES, "under-score", "extra"}
    assert json.loads((target / pyodide.LOCK).read_text())["packages"].keys() == names
    files = {pyodide.LOCK, *pyodide.RUNTIME, *(f"{name}.whl" for name in names)}
    assert {path.name for path in target.iterdir()} == files


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("pyodide.asm.wasm", None, "it has no pyodide.asm.wasm"),
        ("under-score.whl", None, "lacks under-score.whl"),
        ("scipy.whl", ("x", ""), "scipy.whl is damaged"),
        (pyodide.LOCK, ("}", ""), "damaged or incomplete"),
        (pyodide.LOCK, ("3.14.0", "3.13.2"), "for Python 3.13.2"),
    ],
)
def test_a_faulty_pyodide_is_refused_before_the_old_site_goes(
    book, copy, capsys, name, change, message
):
    if change:
        (copy / name).write_text((copy / name).read_text().replace(*change))
    else:
        (copy / name).unlink()
    assert message in refusal(capsys, "build", book, "--pyodide", copy)
    assert (book / "_build/html/index.html").exists()


def test_a_pyodide_that_the_build_would_erase_is_refused(book, copy, capsys):
    inside = copy.rename(book / "_build/html/pyodide")
    assert "inside the site" in refusal(capsys, "build", book, "--pyodide", inside)
    assert (inside / pyodide.LOCK).exists()
