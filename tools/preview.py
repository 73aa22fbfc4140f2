"""Build a few pages of the book into a scratch folder, and take screenshots of them if asked.

    python tools/preview.py book/impedance/mismatch.md [more pages] [--screenshots DIR]

Only those pages run, and they need not be in _toc.yml. Links to other pages are not checked;
any other fault is reported as `wecsat build` would report it, and the pages are still written.
"""

import argparse
import shutil
import sys
import tempfile
from itertools import product
from pathlib import Path

from wecsat.publishing import building

ROOT = Path(__file__).resolve().parents[1]
SLICE_HEIGHTS = {1280: 1500, 390: 1300}  # by width, in pixels
SCHEMES = ("light", "dark")
OVERLAP = 40  # so that a line which one slice cuts is whole in the next
OTHER_PAGES = ["myst.domains", "myst.xref_missing", "ref.doc", "ref.ref", "ref.numref"]
CITED = ["book/reference/glossary", "book/reference/bibliography"]  # so that a wrong key is caught
READY = """() => !document.querySelector('.wecsat-explorer:not(.wecsat-ready)')
    && [...document.querySelectorAll('article .math')].every(x => x.querySelector('mjx-container'))
"""


def build(names: list[str], output: Path) -> int:
    first, *others = dict.fromkeys([*names, *CITED])
    toc = output / "_toc.yml"
    chapters = "chapters:\n" + "".join(f"- file: {name}\n" for name in others) if others else ""
    toc.write_text(f"format: jb-book\nroot: {first}\n{chapters}", "utf-8")
    overrides = {"suppress_warnings": OTHER_PAGES}
    return building.build(ROOT, output, config=ROOT / "_config.yml", toc=toc, overrides=overrides)


def photograph(pages: dict[str, Path], folder: Path, widths: list[int], schemes: list[str]) -> None:
    from playwright.sync_api import sync_playwright

    folder.mkdir(parents=True, exist_ok=True)
    with sync_playwright() as playwright:
        path = shutil.which("chromium") or shutil.which("chromium-browser")
        browser = playwright.chromium.launch(executable_path=path)
        for (name, html), width, scheme in product(pages.items(), widths, schemes):
            stem = f"{name.removeprefix('book/').replace('/', '-')}-{width}-{scheme}"
            for old in folder.glob(f"{stem}-[0-9][0-9].png"):
                old.unlink()
            tall = SLICE_HEIGHTS[width]
            page = browser.new_page(viewport={"width": width, "height": tall}, color_scheme=scheme)
            page.on("pageerror", lambda error: print(f"A script failed: {error}", file=sys.stderr))
            page.goto(html.as_uri())
            page.wait_for_function(READY, timeout=120_000)
            # These follow the scrolling, and would cover a part of every slice.
            floating = ".bd-header-article {position: static !important}"
            page.add_style_tag(content=floating)
            if (wide := page.evaluate("document.documentElement.scrollWidth")) > width:
                print(f"{name} is {wide} px wide on a screen of {width}", file=sys.stderr)
            height = page.evaluate("document.documentElement.scrollHeight")
            tops = range(0, height - OVERLAP, tall - OVERLAP)
            for number, top in enumerate(tops, 1):
                page.evaluate("top => scrollTo({top, behavior: 'instant'})", top)
                page.screenshot(path=folder / f"{stem}-{number:02}.png")
            print(f"{folder / stem}-01.png to -{len(tops):02}.png")
            page.close()


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("pages", nargs="+", type=Path, metavar="PAGE")
    parser.add_argument("--screenshots", type=Path, metavar="DIR", help="write PNG slices here")
    parser.add_argument("--width", type=int, choices=SLICE_HEIGHTS, help="only this width")
    parser.add_argument("--scheme", choices=SCHEMES, help="only this colour scheme")
    parser.add_argument("--output", type=Path, metavar="DIR", help="default: a temporary folder")
    chosen = parser.parse_args()
    for page in chosen.pages:
        if not (page.is_file() and page.suffix == ".md" and page.resolve().is_relative_to(ROOT)):
            parser.error(f"{page} is not a Markdown page under {ROOT}")
    names = [page.resolve().relative_to(ROOT).with_suffix("").as_posix() for page in chosen.pages]
    output = (chosen.output or Path(tempfile.mkdtemp(prefix="wecsat-preview-"))).resolve()
    output.mkdir(parents=True, exist_ok=True)
    status = build(names, output)
    pages = {name: path for name in names if (path := output / f"html/{name}.html").exists()}
    for path in pages.values():
        print(path.as_uri(), flush=True)
    if chosen.screenshots:
        widths = [chosen.width] if chosen.width else list(SLICE_HEIGHTS)
        photograph(pages, chosen.screenshots, widths, [chosen.scheme] if chosen.scheme else SCHEMES)
    return status


if __name__ == "__main__":
    sys.exit(main())
