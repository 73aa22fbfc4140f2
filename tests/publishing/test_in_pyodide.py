"""Every notebook of the site runs under Pyodide, with nothing on stderr, which would show in red.

Node is the cheapest way there, since one interpreter serves all the pages.
"""

import json
import subprocess
from pathlib import Path
from urllib.parse import unquote

import playwright
import pytest
from pages import NOTEBOOKS, SHEETS

NODE = Path(playwright.__file__).parent / "driver/node"


@pytest.fixture(scope="module")
def in_pyodide(site, pyodide, tmp_path_factory):
    """What went wrong on each page."""
    config = json.loads((site / "lite/jupyter-lite.json").read_bytes())["jupyter-config-data"]
    (kernel,) = config["litePluginSettings"].values()
    packages = [
        str(site / "lite/wheels" / unquote(Path(x).name)) if x.endswith(".whl") else x
        for x in kernel["loadPyodideOptions"]["packages"]
    ]
    pages = {}
    for name in NOTEBOOKS + SHEETS:
        cells = json.loads((site / f"lite/files/{name}.ipynb").read_bytes())["cells"]
        pages[name] = ["".join(x["source"]) for x in cells if x["cell_type"] == "code"]
    pages["red"] = ["import warnings; warnings.warn('beware')"]
    pages["broken"] = ["from wecsat.explorers import *", "Explorer(lambda x: {'y': 1 / x}, {})"]
    output = tmp_path_factory.mktemp("pyodide") / "faults.json"
    job = {"pyodide": str(pyodide), "packages": packages, "pages": pages, "output": str(output)}
    script = Path(__file__).with_name("in_pyodide.mjs")
    subprocess.run([NODE, script], input=json.dumps(job), text=True, check=True)
    return json.loads(output.read_bytes())


@pytest.mark.parametrize("name", NOTEBOOKS + SHEETS)
def test_a_notebook_runs_under_pyodide(in_pyodide, name):
    assert in_pyodide[name] == ""


def test_a_warning_and_an_error_would_be_seen(in_pyodide):
    assert "beware" in in_pyodide["red"]
    assert "at least one Slider" in in_pyodide["broken"]
