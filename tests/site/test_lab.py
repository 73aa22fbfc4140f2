"""Every chapter in a real JupyterLab, started by `wecsat lab`."""

import json
import os
import re
import signal
import socket
import subprocess
import time
import urllib.error
import urllib.request

import pytest
from pages import EXPLORERS, NOTEBOOKS, WECSAT, check_readouts, drawing
from playwright.sync_api import expect

# Records whether a picture is ever missing, or half drawn, when the browser paints.
WATCH = """box => {
    const marks = () => box.querySelectorAll('[data-curve]').length, whole = marks();
    box.flickered = false;
    const look = () => { box.flickered ||= marks() !== whole; requestAnimationFrame(look); };
    look();
}"""


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    """The running server's own account of itself."""
    home = tmp_path_factory.mktemp("lab")
    settings = home / "settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings"
    settings.parent.mkdir(parents=True)
    settings.write_text('{"windowingMode": "none"}')  # keep the cells out of view in the page
    folders = {
        "JUPYTER_RUNTIME_DIR": "runtime",
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
    }
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [
        WECSAT,
        "lab",
        home / "book",
        "--no-browser",
        f"--port={port}",
        "--expose-app-in-browser",
    ]
    environment = os.environ | {name: str(home / folder) for name, folder in folders.items()}
    with subprocess.Popen(command, env=environment, start_new_session=True) as server:
        try:
            for _ in range(300):
                if found := list(home.glob("runtime/jpserver-*.html")):
                    break
                assert server.poll() is None
                time.sleep(0.2)
            yield json.loads(next(found[0].parent.glob("jpserver-*.json")).read_text())
        finally:
            os.killpg(server.pid, signal.SIGTERM)


def test_loopback_and_token(lab):
    assert lab["hostname"] == "127.0.0.1"
    assert len(lab["token"]) >= 32
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.urlopen(lab["url"] + "api/contents")


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_run_all(browser, lab, name):
    with browser.new_context(viewport={"width": 1300, "height": 1000}) as context:
        page = context.new_page()
        page.goto(f"{lab['url']}lab/tree/{name}.ipynb?reset&token={lab['token']}")
        session = "window.jupyterapp?.shell.currentWidget?.sessionContext"
        page.wait_for_function(
            f"() => {session}?.session?.kernel?.status === 'idle'", timeout=60_000
        )
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        notebook = page.locator(".jp-Notebook:visible")
        expect(notebook.locator(".jp-CodeCell .jp-InputPrompt", has_text="*")).to_have_count(
            0, timeout=300_000
        )
        cells = page.evaluate("jupyterapp.shell.currentWidget.model.toJSON().cells")
        code = [cell for cell in cells if cell["cell_type"] == "code"]
        assert all(cell["execution_count"] for cell in code)
        assert [
            x
            for cell in code
            for x in cell["outputs"]
            if "ename" in x or "Warning" in x.get("text", "")
        ] == []

        expect(
            notebook.locator(".jp-MarkdownOutput", has_text=re.compile(r"[$]|:::|\{cite"))
        ).to_have_count(0)
        assert notebook.locator("mjx-merror").count() == 0
        boxes, checks = notebook.locator(".wecsat-widget"), EXPLORERS.get(name, [])
        expect(boxes).to_have_count(len(checks))
        for box, expected in zip(boxes.all(), checks, strict=True):
            move_every_slider(box, expected)
        page.evaluate(f"{session}.shutdown()")


def move_every_slider(box, expected):
    box.scroll_into_view_if_needed()
    expect(box.locator("[data-readout]").first).to_be_visible()
    box.evaluate(WATCH)
    for handle in box.locator(".noUi-handle").all():
        keys = ["ArrowLeft", "ArrowRight"][
            :: 1 if float(handle.get_attribute("aria-valuenow")) else -1
        ]
        for key in [*keys, keys[0]]:
            before = drawing(box)
            handle.press(key)
            for _ in range(600):
                if drawing(box) != before:
                    break
                box.page.wait_for_timeout(50)
            assert drawing(box) != before
        box.page.wait_for_timeout(300)  # the readouts follow the picture in a message of their own
        check_readouts(box, box.locator(".widget-readout").all_inner_texts(), expected)
    assert not box.evaluate("box => box.flickered")
