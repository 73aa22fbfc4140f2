"""Measure the explorers and pages of a built book in Chromium, and print a table as Markdown.

    make book
    .venv/bin/python tools/benchmark_pages.py _build/html

Frames and repaints are timed by the wall clock, so run it on a quiet machine.
"""

import argparse
import re
import shutil
from pathlib import Path

import numpy as np
from benchmark import table
from playwright.sync_api import sync_playwright

# Sweeps every slider, and returns each repaint's time in milliseconds, with its layout.
SWEEP = """root => [...root.querySelectorAll('[type=range]')].flatMap(input =>
    Array.from({length: +input.max + 1}, (_, value) => {
        const start = performance.now();
        input.value = value;
        input.dispatchEvent(new Event('input', {bubbles: true}));
        root.querySelectorAll('[data-curve]').forEach(mark => mark.getBoundingClientRect());
        return performance.now() - start;
    }))"""

# Watches an explorer move for two seconds, and returns the frames that it drew each second.
FRAME_RATE = """async root => {
    const wait = milliseconds => new Promise(done => setTimeout(done, milliseconds));
    root.scrollIntoView({behavior: 'instant'});
    await wait(300);
    const times = [], watcher = new MutationObserver(() => times.push(performance.now()));
    watcher.observe(root, {attributes: true, subtree: true});
    await wait(2000);
    watcher.disconnect();
    return 1000 * (times.length - 1) / (times.at(-1) - times[0]);
}"""


def explorers(site):
    weights, pages, repaints, rates = [], [], [], []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        for path in sorted((site / "book").rglob("*.html")):
            html = path.read_text("utf-8")
            if "<article" not in html:  # it only forwards to a page that has moved
                continue
            images = [path.parent / x for x in re.findall(r'src="([^"]*_images/[^"]+)"', html)]
            pages.append(sum(file.stat().st_size for file in [path, *images]))
            found = re.findall(r'<div class="wecsat-explorer.*?</script></div>', html, re.DOTALL)
            weights += [len(explorer.encode()) for explorer in found]
            page.goto(path.as_uri())
            page.wait_for_timeout(1500)  # let the maths be typeset first
            for root in page.locator(".wecsat-ready:has([type=range])").all():
                repaints.append(np.median([root.evaluate(SWEEP) for _ in range(3)], axis=0).max())
            moving = page.locator(".wecsat-ready:has(.wecsat-pause)").all()
            rates += [root.evaluate(FRAME_RATE) for root in moving]
    rows = {
        "an explorer's slowest repaint (ms)": repaints,
        "an explorer's weight (KB)": np.divide(weights, 1e3),
        "a page's weight with its figures (KB)": np.divide(pages, 1e3),
    }
    cells = [[name, f"{np.median(x):.1f}", f"{max(x):.1f}"] for name, x in rows.items()]
    motion = ["frames a second, in motion", f"{np.median(rates):.1f}", f"{min(rates):.1f}"]
    table(["Measure", "Median", "Worst"], [motion, *cells])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("site", type=Path, help="the folder that holds the book's index.html")
    site = parser.parse_args().site.resolve()
    if not (site / "book").is_dir():
        parser.error(f"{site} holds no built book")
    explorers(site)
