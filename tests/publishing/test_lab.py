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
from pages import EXPLORERS, NOTEBOOKS, POSITIONS, WECSAT, check_readouts, redraws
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
    environment["OPENBLAS_NUM_THREADS"] = "1"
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


@pytest.fixture(scope="module")
def window(browser, lab):
    """One JupyterLab for all the notebooks, since it is slow to load."""
    with browser.new_context(viewport={"width": 1300, "height": 1000}) as context:
        page = context.new_page()
        page.goto(f"{lab['url']}lab/tree/paper?reset&token={lab['token']}")
        page.wait_for_function("() => window.jupyterapp", timeout=60_000)
        page.evaluate("jupyterapp.restored.then(() => null)")
        yield page


@pytest.fixture
def page(window, name):
    window.evaluate(
        "path => jupyterapp.commands.execute('docmanager:open', {path}).then(() => null)",
        f"{name}.ipynb",
    )
    window.wait_for_function(
        "path => jupyterapp.shell.currentWidget?.context?.path === path", arg=f"{name}.ipynb"
    )
    yield window
    window.evaluate("""async () => {
        const notebook = jupyterapp.shell.currentWidget;
        await notebook.sessionContext.shutdown();
        notebook.dispose();
    }""")


def run_all(page):
    session = "window.jupyterapp?.shell.currentWidget?.sessionContext"
    page.wait_for_function(f"() => {session}?.session?.kernel?.status === 'idle'", timeout=60_000)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    notebook = page.locator(".jp-Notebook:visible")
    expect(notebook.locator(".jp-CodeCell .jp-InputPrompt", has_text="*")).to_have_count(
        0, timeout=300_000
    )
    return notebook


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_run_all(page, name):
    notebook = run_all(page)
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


def move_every_slider(box, expected):
    def check():
        box.page.wait_for_timeout(300)  # the readouts follow the picture in a message of their own
        check_readouts(box, box.locator(POSITIONS).all_inner_texts(), expected)

    box.scroll_into_view_if_needed()
    expect(box.locator("svg").first).to_be_visible()
    box.evaluate(WATCH)
    for handle in box.locator(".noUi-handle").all():
        keys = ["ArrowLeft", "ArrowRight"][
            :: 1 if float(handle.get_attribute("aria-valuenow")) else -1
        ]
        for key in [*keys, keys[0]]:
            assert redraws(box, handle.press, key)
        check()
    for choices in box.locator(".widget-toggle-buttons").all():
        assert redraws(box, choices.locator("button:not(.mod-active)").first.click)
        check()
    for play in box.locator(".widget-play").all():
        assert redraws(box, play.locator("button").first.click)
        play.locator("button").nth(1).click()  # stop
    assert not box.evaluate("box => box.flickered")


@pytest.mark.parametrize("name", ["reference/explorers"])
def test_full_screen(page, name):
    run_all(page)
    box = page.locator(".jp-Notebook:visible .wecsat-widget").first
    picture, button = box.locator("svg").first, box.get_by_role("button", name="Full screen")
    before = picture.bounding_box()["width"]
    button.click()
    page.wait_for_function("() => document.fullscreenElement")
    assert picture.bounding_box()["width"] > 1.3 * before
    button.click()
    page.wait_for_function("() => !document.fullscreenElement")
