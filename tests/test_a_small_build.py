"""One short page takes Sphinx, a kernel and JupyterLite through a whole build, with no browser."""

import json
import shutil
import subprocess

import pytest
from pages import ROOT, WECSAT

PAGE = """---
file_format: mystnb
kernelspec: {name: python3, display_name: Python 3}
---

# A page

After {cite:t}`mccabe2024`.

:::{exercise} Slope
:label: slope
Find $dy/dx$.
:::

```{code-cell} ipython3
from wecsat import plots
from wecsat.explorers import Explorer, Slider

plots.use_style()
plots.smith_grid()
Explorer(lambda x: {"line": ([0, 1], [0, x])}, {"x": Slider("x", [1, 2])})
```
"""


def build(folder, page):
    (folder / "book").mkdir()
    for name in ("_config.yml", "book/references.bib", "book/reference/bibliography.md"):
        shutil.copy(ROOT / name, folder / name.replace("reference/", ""))
    (folder / "_toc.yml").write_text(
        "format: jb-book\nroot: book/intro\nchapters:\n- file: book/bibliography\n"
    )
    (folder / "book/intro.md").write_text(page, "utf-8")
    return subprocess.run([WECSAT, "build", folder], capture_output=True, text=True)


def test_a_site_builds(tmp_path):
    result = build(tmp_path, PAGE)
    assert result.returncode == 0, result.stderr
    site = tmp_path / "_build/html"
    html = (site / "book/intro.html").read_text("utf-8")
    for part in ("wecsat-explorer", "McCabe", 'class="exercise', ".svg", "Run this chapter"):
        assert part in html
    listing = json.loads((site / "lite/api/contents/all.json").read_text("utf-8"))
    assert [entry["path"] for entry in listing["content"]] == ["intro.ipynb"]


@pytest.mark.site
def test_an_explorer_that_fails_at_one_position_fails_the_build(tmp_path):
    failed = build(tmp_path, PAGE.replace("[0, x]", "[0, 1 / (x - 1)]"))
    assert failed.returncode != 0
    assert "sliders were at {'x': 1.0}" in failed.stdout + failed.stderr
