"""Time the way from "Run this chapter" to a live slider, and print a table as Markdown.

    make book _build/pyodide/pyodide-lock.json
    .venv/bin/python tools/benchmark_browser.py _build/html _build/pyodide

The yardstick is JupyterLite as it comes, with one cell that imports numpy, scipy and matplotlib.
Both are served on loopback, with a stand-in for the CDN. Times are by the wall clock, so run it on
a quiet machine.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import numpy as np
import stand_in
from benchmark import table
from playwright.sync_api import sync_playwright

from wecsat.publishing import pyodide

PAGES = ("intro", "impedance/mismatch", "wave-energy/saturation", "design/sizing")
IMPORTS = "import numpy, scipy, matplotlib.pyplot\nprint('imported')"
PATIENCE = 300_000  # ms


def build_yardstick(folder):
    (folder / "files").mkdir(parents=True)
    kernel = {"name": "python", "display_name": "Python", "language": "python"}
    cells = [nbformat.v4.new_code_cell(IMPORTS)]
    notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})
    nbformat.write(notebook, folder / "files/empty.ipynb")
    plugin = {"pyodideUrl": f"{pyodide.CDN}pyodide.mjs"}
    settings = {
        "exposeAppInBrowser": True,
        "litePluginSettings": {"@jupyterlite/pyodide-kernel-extension:kernel": plugin},
    }
    (folder / "jupyter-lite.json").write_text(json.dumps({"jupyter-config-data": settings}))
    return folder


def open_yardstick(page, root):
    page.goto("about:blank")
    yield
    page.goto(root + "notebooks/index.html?path=empty.ipynb")
    session = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session"
    page.wait_for_function(f"() => {session}?.kernel", polling=100)
    page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
    page.wait_for_function(
        "() => document.querySelector('.jp-OutputArea')?.textContent.includes('imported')",
        polling=100,
    )


def open_chapter(page, address):
    """Click the button, move the first slider as soon as it shows, and wait for the new picture."""
    page.goto(address)
    page.wait_for_timeout(2000)
    yield
    page.get_by_role("link", name="Run this chapter").click()
    page.wait_for_url("**/lite/**")
    page.wait_for_function("() => document.querySelector('.noUi-handle')", polling=100)
    handle = page.locator(".noUi-handle").first
    picture = (
        "document.querySelector('.noUi-handle').closest('.wecsat-widget').querySelector('svg')"
    )
    page.evaluate(f"window.before = {picture}; null")
    handle.press("ArrowLeft" if float(handle.get_attribute("aria-valuenow")) else "ArrowRight")
    page.wait_for_function(f"() => {picture} !== before", polling=100)


def visits(playwright, cdn, server, way, address):
    """Return the seconds and megabytes of a first visit in a new profile, and of a second."""
    with tempfile.TemporaryDirectory() as profile:
        browser = playwright.chromium.launch_persistent_context(
            profile, executable_path=shutil.which("chromium"), args=cdn.flags
        )
        browser.set_default_timeout(PATIENCE)
        found = []
        for _ in ("cold", "warm"):
            next(steps := way(browser.pages[0], address))
            cdn.sent.clear()
            server.sent.clear()
            start = time.perf_counter()
            next(steps, None)
            found += [time.perf_counter() - start, sum(cdn.sent + server.sent) / 1e6]
        browser.close()
    return found


def main(site, runtime, rounds):
    with tempfile.TemporaryDirectory() as scratch:
        plain = build_yardstick(Path(scratch, "plain"))
        # The kernel would fetch `comm` from PyPI, so it is given the site's copy.
        comm = next(site.glob("lite/wheels/comm-*.whl"))
        command = [sys.executable, "-m", "jupyterlite_core", "build", f"--piplite-wheels={comm}"]
        subprocess.run(command, cwd=plain, check=True, capture_output=True)
        with (
            stand_in.cdn(runtime) as cdn,
            stand_in.served(site) as book,
            stand_in.served(plain / "_output") as empty,
            sync_playwright() as playwright,
        ):
            ways = {"an empty notebook": (empty, open_yardstick, empty.root)}
            ways |= {x: (book, open_chapter, f"{book.root}book/{x}.html") for x in PAGES}
            runs = [[visits(playwright, cdn, *x) for x in ways.values()] for _ in range(rounds)]
    medians = np.median(runs, axis=0)
    rows = [
        [name, *(f"{x:.1f}" for x in row), *(f"{x:.2f}" for x in row[:3] / medians[0, :3])]
        for name, row in zip(ways, medians, strict=True)
    ]
    measures = ["Cold (s)", "Cold (MB)", "Warm (s)", "Warm (MB)"]
    table(["Notebook", *measures, *(f"{x}, ratio" for x in measures[:3])], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("site", type=Path, help="a site that was built without --pyodide")
    parser.add_argument("pyodide", type=Path, help="the folder that stands in for the CDN")
    parser.add_argument("--rounds", type=int, default=3)
    chosen = parser.parse_args()
    main(chosen.site.resolve(), chosen.pyodide.resolve(), chosen.rounds)
