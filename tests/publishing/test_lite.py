"""The notebooks in Chromium, as a reader meets them: under a sub-path, and with no network."""

import json
import os
import re
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urljoin

import pytest
import releases
import stand_in
import xarray
from pages import EXPLORERS, HEAD, POSITIONS, ROOT, WECSAT, cell, check_readouts, redraws
from playwright.sync_api import expect

import wecsat

CDN = "https://cdn.jsdelivr.net/pyodide/v314.0.3/full/"
PATIENCE = 400_000  # ms
PANEL = "jupyterapp?.shell.currentWidget"
RED = "[data-mime-type='application/vnd.jupyter.stderr'], .jupyter-widgets-error-widget"


@pytest.fixture(scope="module")
def cdn(pyodide):
    with stand_in.cdn(pyodide) as server:
        yield server


@pytest.fixture(scope="module")
def offline_browser(launch, cdn):
    with launch(args=cdn.flags) as browser:
        yield browser


@pytest.fixture
def reader(offline_browser, cdn):
    """Serve a site to a new reader. No request may go elsewhere, or carry anything to a server."""

    @contextmanager
    def read(folder, outside=(CDN,)):
        with (
            stand_in.served(folder) as server,
            offline_browser.new_context(viewport={"width": 1280, "height": 900}) as context,
        ):
            asked = []
            context.on("request", lambda request: asked.append(request.url))
            context.route("**/tex-svg-full.js", lambda route: route.fulfill(body=""))
            cdn.asked.clear()
            cdn.broken = server.broken
            yield context.new_page(), server
        # The browser asks the host for an icon, and the service worker answers its own heartbeat.
        own = [
            urljoin(server.root, x) for x in ("", "/favicon.ico", "/api/service-worker-heartbeat")
        ]
        strays = [
            x for x in asked + cdn.asked if not x.startswith((*own, *outside, "data:", "blob:"))
        ]
        assert strays == []
        assert server.posted == cdn.posted == []

    return read


def press(page, root, name, label="Run this chapter"):
    page.goto(f"{root}book/{name}.html")
    page.get_by_role("link", name=label, exact=True).first.click()
    page.wait_for_url("**/lite/**")


def opened(page):
    expect(page.locator("#wecsat-download")).to_be_enabled(timeout=PATIENCE)


def finished(page):
    """Wait until the bar has an outcome, and return what it says."""
    done = page.locator("#wecsat-bar:is([data-state=ready], [data-state=failed]) #wecsat-status")
    return done.inner_text(timeout=PATIENCE)


def code_cells(page):
    cells = page.evaluate(f"{PANEL}.model.toJSON().cells")
    return [x for x in cells if x["cell_type"] == "code"]


def all_ran(page):
    assert finished(page).startswith("Ready")
    assert all(x["execution_count"] for x in code_cells(page) if x["source"])
    for ran in code_cells(page):
        count = ran["execution_count"]
        assert all(output.get("execution_count", count) == count for output in ran["outputs"])
    expect(page.locator(RED)).to_have_count(0)


def retype(page, start, text):
    """Replace the first cell that starts so, at the keyboard, and return it."""
    found = page.locator(".jp-CodeCell").nth(
        next(i for i, x in enumerate(code_cells(page)) if x["source"].startswith(start))
    )
    found.locator(".cm-content").click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text(text)
    return found


def stored(page, text):
    """Wait until the browser's copy of the notebook holds this text."""
    copy = f"jupyterapp.serviceManager.contents.get({PANEL}.context.path, {{content: true}})"
    for _ in range(200):
        if text in page.evaluate(f"{copy}.then(x => JSON.stringify(x.content))"):
            return page.wait_for_function(f"() => !{PANEL}.model.dirty")
        page.wait_for_timeout(100)
    pytest.fail(f"{text!r} was never saved")


def reload(page):
    asked = []
    page.once("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    page.reload()
    opened(page)
    assert asked == []


def slider_redraws(page, expected=None, which=0):
    box = page.locator(".wecsat-widget").nth(which)
    handle = box.locator(".noUi-handle").first
    key = "ArrowLeft" if float(handle.get_attribute("aria-valuenow")) else "ArrowRight"
    assert redraws(box, handle.press, key)
    page.wait_for_function(f"() => {PANEL}.sessionContext.session.kernel.status === 'idle'")
    if expected:
        page.wait_for_timeout(300)  # the readouts follow the picture in a message of their own
        check_readouts(box, box.locator(POSITIONS).all_inner_texts(), expected)


@pytest.mark.parametrize("name", ["impedance/echoes", "impedance/mismatch", "impedance/matching"])
def test_a_chapter_runs_at_one_click_and_keeps_an_edit(reader, site, cdn, name):
    with reader(site) as (page, server):
        errors = []
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda x: x.type == "error" and errors.append(x.text))
        if plain_http := name == "impedance/echoes":  # where a browser allows no service worker
            page.add_init_script("delete Navigator.prototype.serviceWorker")
        press(page, server.root, name)
        expect(page.locator("#wecsat-status")).to_contain_text("Loading")
        all_ran(page)
        note = page.locator("#wecsat-note").text_content()
        assert "cannot read your own files" in note if plain_http else note == ""
        expect(page.locator(".jp-MarkdownOutput h1")).to_be_in_viewport()
        expect(page.locator(".wecsat-widget")).to_have_count(len(EXPLORERS[name]))
        expect(page.locator("#wecsat-restore")).to_be_hidden()
        for which, expected in enumerate(EXPLORERS[name]):
            slider_redraws(page, expected, which)
        assert f"{CDN}pyodide.mjs" in cdn.asked
        assert any(re.search(r"/lite/wheels/wecsat-[\d.]+%2Bsite", x) for x in server.asked)

        line = "print(f'{sea.peak_period:.3f}')"
        line = f"import wecsat; sea = wecsat.jonswap(significant_height=2, energy_period=9); {line}"
        edited = retype(page, "from wecsat", line)
        page.keyboard.press("Control+Enter")
        peak = wecsat.jonswap(significant_height=2, energy_period=9).peak_period
        expect(edited.locator(".jp-OutputArea")).to_contain_text(f"{peak:.3f}", timeout=60_000)
        stored(page, line)
        assert errors == []
        page.evaluate(f"void {PANEL}.sessionContext.restartKernel()")
        expect(page.locator("#wecsat-status")).to_have_text("Restarting Python…", timeout=60_000)
        reload(page)
        assert line in [x["source"] for x in code_cells(page)]
        expect(page.locator("#wecsat-restore")).to_be_visible()
        expect(page.locator("#wecsat-note")).not_to_contain_text("earlier edition")
        expect(page.locator(RED)).to_have_count(0)
        with page.expect_download() as download:
            page.get_by_role("button", name="Download", exact=True).click()
        assert line in Path(download.value.path()).read_text("utf-8")
        page.get_by_role("link", name="Back to the book").click()
        page.wait_for_url(f"{server.root}book/{name}.html")


@pytest.mark.parametrize(
    ("name", "equation", "which"),
    [("paper/section-2", "top = 1 - abs(gamma)", 0), ("paper/section-3", "return 2 / np.pi", 1)],
)
def test_the_papers_figures_follow_sliders_and_equations(reader, site, name, equation, which):
    with reader(site) as (page, server):
        press(page, server.root, name)
        all_ran(page)
        boxes = page.locator(".wecsat-widget")
        expect(boxes).to_have_count(len(EXPLORERS[name]))
        assert redraws(boxes.nth(1), slider_redraws, page, EXPLORERS[name][0])  # they are linked
        for each, expected in enumerate(EXPLORERS[name]):
            slider_redraws(page, expected, each)

        readout = boxes.nth(which).locator("[data-readout]").first
        before = readout.text_content(), boxes.nth(which).locator(POSITIONS).all_text_contents()
        edit = f"""([old, text]) => {{
            const {{ content }} = {PANEL};
            const source = (cell) => cell.model.sharedModel.getSource();
            content.activeCellIndex = content.widgets.findIndex((x) => source(x).includes(old));
            const cell = content.activeCell;
            cell.model.sharedModel.setSource(source(cell).replace(old, text));
            return jupyterapp.commands.execute("notebook:run-cell");
        }}"""
        page.evaluate(edit, [equation, equation.replace("1", "0.9").replace("2", "1.8")])
        expect(readout).not_to_have_text(before[0], timeout=60_000)
        expect(boxes.nth(which).locator(POSITIONS)).to_have_text(before[1])
        expect(page.locator(RED)).to_have_count(0)


def drop(page, *paths):
    """Drop files and folders on the middle of the page, as from the desktop."""
    session = page.context.new_cdp_session(page)
    data = {"items": [], "files": [str(path) for path in paths], "dragOperationsMask": 1}
    for kind in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": kind, "x": 640, "y": 600, "data": data})


def as_dataset(body):
    """Lay a heaving body out as Capytaine does."""
    pair, force = ("influenced_dof", "radiating_dof"), body.excitation[:, None].conj()
    variables = {
        "added_mass": (("omega", *pair), body.added_mass[:, None, None]),
        "radiation_damping": (("omega", *pair), body.damping[:, None, None]),
        "excitation_force": (("complex", "omega", pair[0]), [force.real, force.imag]),
        "inertia_matrix": (pair, [[body.mass]]),
        "hydrostatic_stiffness": (pair, [[body.stiffness]]),
    }
    axes = {"omega": body.omega, "complex": ["re", "im"], **{name: ["Heave"] for name in pair}}
    return xarray.Dataset(variables, axes)


def test_a_generator_is_sized_from_the_readers_own_files(reader, site, tmp_path):
    (run := tmp_path / "my run").mkdir()
    for suffix in (".1", ".3"):
        shutil.copy(wecsat.examples.table("flap").with_suffix(suffix), run)
    scatter = tmp_path / "côte <b>.csv"  # as a spreadsheet saves it, which is not as UTF-8
    scatter.write_text("Hs/Te;6;8;10\r\n0,5;12;20;6\r\n1,0;3;35;24\r\n", "utf-16")
    hinged = {"dof": {"Surge": 5, "Pitch": 1}, "mass": 5.03e6, "stiffness": 7e6}
    options = hinged | {"rho": 1025, "length_scale": 1}
    drive = {"gear_ratio": 200, "torque_constant": 60, "resistance": 0.25}
    device = wecsat.Device(wecsat.read_body(run / "flap.1", **options), wecsat.PTO(**drive))
    seas, hours = wecsat.read_climate(scatter)
    size = wecsat.size_generator(device, seas, occurrence=hours, share=0.9, control="antiwindup")

    def outputs(hull, options):
        inputs = {"hull_file": hull, "site_file": scatter.name, "hull_options": options}
        inputs |= {"site_options": {}, "drive": drive, "share": 0.9, "max_rms_stroke": None}
        inputs["control"] = "antiwindup"
        retype(page, "hull_file", "\n".join(f"{name} = {x!r}" for name, x in inputs.items()))
        page.get_by_role("button", name="Run all", exact=True).click()
        finished(page)
        return " ".join(page.locator(".jp-OutputArea").all_text_contents())

    with reader(site) as (page, server):
        press(page, server.root, "design/your-files")
        all_ran(page)
        drop(page, run, scatter)
        expect(page.locator("#wecsat-note")).to_contain_text(f'Added "my run", "{scatter.name}"')
        assert "Mean significant height: 0.81 m" in outputs("my run/flap.1", options)
        all_ran(page)
        last = retype(page, "plots.sizing", "print(size.max_force)")
        page.keyboard.press("Control+Enter")
        printed = last.locator(".jp-RenderedText").inner_text()
        assert float(printed) == pytest.approx(size.max_force, rel=1e-6)

        # This Pyodide has xarray, which reads NetCDF 3, and lacks netCDF4.
        old, new = tmp_path / "old.nc", tmp_path / "new.nc"
        for path, engine in ((old, "scipy"), (new, "netcdf4")):
            as_dataset(wecsat.examples.buoy().body).to_netcdf(path, engine=engine)
        page.locator("#wecsat-picker").set_input_files([old, new])
        expect(page.locator("#wecsat-note")).to_contain_text('Added "old.nc", "new.nc"')
        assert "Hull: old.nc" in outputs("old.nc", {})
        all_ran(page)
        assert "cannot be read in the browser here. Download the" in outputs("new.nc", {})
        assert finished(page).startswith("A cell has stopped")
        assert code_cells(page)[-1]["outputs"] == []  # which held the answer for another hull
        assert "there is no 'odl.nc' here, only [" in outputs("odl.nc", {})


def test_a_sheet_keeps_its_answers_through_two_tabs_and_a_renaming(reader, site):
    def answer(tab, text):
        tab.locator(".jp-CodeCell .cm-content").nth(1).click()
        tab.keyboard.insert_text(text)
        stored(tab, text)

    with reader(site) as (page, server):
        server.broken.append("pyodide.mjs")  # none of this needs Python
        press(page, server.root, "course/problems-impedance", "Open as a notebook")
        opened(page)
        other = page.context.new_page()
        other.goto(page.url)
        opened(other)
        answer(other, "first_answer")
        other.close()
        answer(page, "second_answer")
        expect(page.locator("#wecsat-note")).to_contain_text(
            "course/problems-impedance-edited.ipynb"
        )

        page.locator("#jp-title h1").click()
        page.locator(".jp-Dialog input").fill("mine.ipynb")
        page.keyboard.press("Enter")
        page.wait_for_url("**/index.html?path=course%2Fmine.ipynb")
        expect(page.locator("#jp-title h1")).to_have_text("mine")
        reload(page)
        assert any("second_answer" in x["source"] for x in code_cells(page))

        with page.context.expect_page() as linked:
            page.get_by_role("link", name="a blank Smith chart").click()
        expect(linked.value.locator("#jp-title h1")).to_have_text("smith-chart", timeout=PATIENCE)
        linked.value.close()

        with page.context.expect_page() as listing:
            page.get_by_role("link", name="Your files").click()
        items = listing.value.locator(".jp-DirListing-item")
        items.filter(has_text="course").dblclick(timeout=PATIENCE)
        with page.context.expect_page() as copy:
            items.filter(has_text="problems-impedance-edited").dblclick()
        assert listing.value.url.endswith("/tree/index.html")
        opened(copy.value)
        assert any("first_answer" in x["source"] for x in code_cells(copy.value))


# Writes the folder `lite` of a release's site. Its pages store nothing, and are slow to build.
OLD_LITE = """
import sys
from pathlib import Path
from wecsat.publishing import lite, notebooks, sheets
book = Path("book").resolve()
texts = {
    x.relative_to(book).with_suffix(".ipynb").as_posix(): sheets.notebook_of(x, book, siblings=True)
    for x in notebooks.pages(book)
}
lite.build(Path(sys.argv[1]), texts, url="", runtime=None)
"""


def test_edits_made_on_a_released_site_are_offered_where_the_notebook_has_moved(
    reader, site, tmp_path
):
    releases.run("6836dff", tmp_path, OLD_LITE, tmp_path / "old")
    for path in (tmp_path / "old").rglob("*"):
        os.utime(path, (1e9, 1e9))  # or the server would say that the browser's copy is the newer
    (live := tmp_path / "live").symlink_to(tmp_path / "old")
    (hull := tmp_path / "hull.nc").write_text("my hull")

    def visit(name):
        page.goto(f"{server.root}lite/notebooks/index.html?path={name}.ipynb")
        opened(page)

    def edit(text):
        page.locator(".jp-CodeCell .cm-content").first.click()
        page.keyboard.insert_text(text)
        stored(page, text)

    def save(path, content):
        """Store a file as the page "Your files" does, which does not store its folder."""
        page.evaluate("x => jupyterapp.serviceManager.contents.save(...x)", [path, content])

    def storage():
        return page.evaluate("""async () => {
            const all = {}, storage = await jupyterapp.serviceManager.contents.defaultDrive.storage;
            await storage.iterate((x, path) => void (all[path] = x.content));
            return all;
        }""")

    def offered():
        return line.get_by_role("link").all_inner_texts()

    def python_reads(path):
        page.wait_for_function(f"() => {PANEL}.sessionContext.session?.kernel", timeout=PATIENCE)
        code = f"assert open({path!r}).read() == 'my hull'"
        ask = f"code => {PANEL}.sessionContext.session.kernel.requestExecute({{code}}).done"
        return page.evaluate(ask, code)["content"]["status"] == "ok"

    with reader(live) as (page, server):
        line = page.locator("#wecsat-moved")
        server.broken.append("pyodide.mjs")  # only the last steps need Python
        visit("paper/mismatch")
        edit("first_try = 1;")
        page.get_by_role("button", name="Restore the original").click()
        expect(page.locator("#wecsat-note")).to_contain_text("mismatch-edited.ipynb")
        edit("second_try = 2;")
        page.locator("#wecsat-picker").set_input_files([hull])
        expect(page.locator("#wecsat-note")).to_contain_text('Added "hull.nc"')
        visit("course/problems-paper")
        edit("my_answer = 3;")
        visit("paper/echoes")
        page.evaluate(f"{PANEL}.context.save()")  # a copy that is stored, but not edited
        for name in ("<b>.csv", "hull.nc"):
            save(f"beyond/{name}", {"type": "file", "format": "text", "content": "my hull"})
        empty = {"cells": [], "metadata": {}, "nbformat": 4, "nbformat_minor": 4}
        for name in ("sizing", "codesign"):
            save(f"beyond/{name}.ipynb", {"type": "notebook", "format": "json", "content": empty})
        before = storage()
        assert "paper/echoes.ipynb" in before
        assert "beyond" not in before
        page.goto("about:blank")
        live.unlink()
        live.symlink_to(site)

        visit("paper/echoes")
        assert page.url.endswith("?path=impedance/echoes.ipynb")
        expect(line).to_be_hidden()
        for sheet in ("course/problems-impedance", "course/problems-wave-energy"):
            visit(sheet)
            assert offered() == ["course/problems-paper.ipynb"]
        line.get_by_role("link").click()
        page.wait_for_url("**/*=course/problems-paper.ipynb")
        opened(page)
        assert any("my_answer" in x["source"] for x in code_cells(page))
        assert offered() == ["course/problems-impedance.ipynb", "course/problems-wave-energy.ipynb"]
        line.get_by_role("button", name="Hide").click()
        expect(line).to_be_hidden()

        server.broken.clear()
        visit("design/sizing")
        assert offered() == ["beyond/codesign.ipynb", "beyond/sizing.ipynb"]
        expect(line).to_contain_text('"../beyond/<b>.csv", "../beyond/hull.nc".')
        assert python_reads("../beyond/hull.nc")

        press(page, server.root, "impedance/mismatch")
        opened(page)
        assert offered() == ["paper/mismatch-edited.ipynb", "paper/mismatch.ipynb"]
        expect(line).to_contain_text('"../paper/hull.nc"')
        assert not any("_try" in x["source"] for x in code_cells(page))
        line.get_by_role("link").first.click()
        page.wait_for_url("**/*=paper/mismatch-edited.ipynb")
        opened(page)
        assert any("first_try" in x["source"] for x in code_cells(page))
        assert python_reads("hull.nc")
        assert storage().items() >= before.items()
        with page.context.expect_page() as linked:
            page.locator(".jp-MarkdownOutput a[href$='/paper/converter.ipynb']").first.click()
        linked.value.wait_for_url("**/*=wave-energy/converter.ipynb", timeout=PATIENCE)
        linked.value.close()
        page.get_by_role("link", name="Back to the book").click()
        page.wait_for_url(f"{server.root}book/impedance/mismatch.html")


@pytest.mark.parametrize(
    "broken", ["start.js", "bundle.js", "jlab_core", "pyodide.mjs", "pyodide.asm.wasm", "/scipy-"]
)
def test_a_failed_download_gives_a_message(reader, site, broken):
    with reader(site) as (page, server):
        server.broken.append(broken)
        press(page, server.root, "reference/explorers")
        assert "a download failed" in finished(page)
        server.broken.clear()
        with page.context.expect_event(
            "response", lambda x: broken in x.url and x.ok, timeout=PATIENCE
        ):
            page.get_by_role("button", name="Try again").click()
        expect(page.locator("#wecsat-status")).to_contain_text("Loading Python", timeout=PATIENCE)


def test_a_notebook_that_is_not_there_is_named_as_text(reader, site):
    with reader(site) as (page, server):
        page.goto(f"{server.root}lite/notebooks/index.html?path=<i>gone.ipynb")
        assert '"<i>gone.ipynb" was not found' in finished(page)


SLIDER = """from wecsat.explorers import Explorer, Slider
Explorer(lambda x: {"line": ([0, 1], [0, x]), "slope": x}, {"x": Slider("x", [1, 2])})"""


def test_a_classroom_site_needs_no_cdn_and_a_new_edition_keeps_edits(reader, pyodide, tmp_path):
    def publish(edition, *options):
        (tmp_path / "book/part").mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / "book/references.bib", tmp_path / "book")
        contents = "format: jb-book\nroot: book/part/edited\nchapters:\n- file: book/saved\n"
        (tmp_path / "_toc.yml").write_text(contents)
        for name in ("part/edited", "saved"):
            text = HEAD + cell(f"print('{edition} edition')") + cell(SLIDER)
            (tmp_path / f"book/{name}.md").write_text(text)
        subprocess.run([WECSAT, "build", tmp_path, *options], check=True)

    def sources():
        return " ".join(x["source"] for x in code_cells(page))

    publish("first", "--pyodide", pyodide)
    with reader(tmp_path / "_build/html", outside=()) as (page, server):
        press(page, server.root, "saved")
        opened(page)
        page.evaluate(f"{PANEL}.context.save()")  # a copy that is stored, but not edited
        press(page, server.root, "part/edited")
        opened(page)
        retype(page, "print", "print('mine')")
        stored(page, "mine")
        page.goto("about:blank")

        publish("second", "--pyodide", pyodide)
        press(page, server.root, "saved")
        opened(page)
        assert "second edition" in sources()
        press(page, server.root, "part/edited")
        page.wait_for_function(f"() => window.{PANEL}?.sessionContext?.session?.kernel")
        page.evaluate(f"void {PANEL}.sessionContext.restartKernel()")  # while it is still loading
        all_ran(page)
        assert "mine" in sources()
        expect(page.locator("#wecsat-note")).to_contain_text("from an earlier edition")
        slider_redraws(page)

        page.get_by_role("button", name="Restore the original").click()
        expect(page.locator(".jp-OutputArea", has_text="second edition")).to_be_visible()
        expect(page.locator("#wecsat-note")).to_contain_text("edited-edited.ipynb")
        all_ran(page)
        stored(page, "second edition")

        # Jupyter's own menu does the same as the bar.
        count = code_cells(page)[-1]["execution_count"]
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.get_by_role("menuitem", name="Run All Cells", exact=True).click()
        prompts = page.locator(".jp-CodeCell .jp-InputPrompt")
        expect(prompts.last).to_have_text(f"[{count + 3}]:", timeout=PATIENCE)
        all_ran(page)
        slider_redraws(page)

        reload(page)
        assert "mine" not in sources()
        copy = "jupyterapp.serviceManager.contents.get('part/edited-edited.ipynb', {content: true})"
        assert "mine" in json.dumps(page.evaluate(copy))
