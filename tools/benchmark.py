"""Measure the figures of the performance page, all in one run, and print them as Markdown.

    python -m venv /tmp/wot && /tmp/wot/bin/pip install wecopttool
    make book
    .venv/bin/python tools/benchmark.py --wecopttool /tmp/wot/bin/python --ndbc 46042w1996.txt.gz

A part whose option is not given is left out. Memory is measured as on Linux.
"""

import argparse
import json
import multiprocessing
import re
import resource
import shutil
import subprocess
import time
import timeit
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

import wecsat

ROOT = Path(__file__).parents[1]
WAVEBOT, BUOY = wecsat.examples.wavebot(), wecsat.examples.buoy()
AMPLITUDE = 0.0625
CASES = [(period, limit) for period in (1.6, 2.0, 2.5, 10 / 3) for limit in (150, 400)]

# Sweeps every slider, and returns the slowest repaint in milliseconds, with its layout.
SWEEP = """root => Math.max(...[...root.querySelectorAll('input')].flatMap(input =>
    Array.from({length: +input.max + 1}, (_, value) => {
        const start = performance.now();
        input.value = value;
        input.dispatchEvent(new Event('input', {bubbles: true}));
        root.querySelectorAll('[data-curve]').forEach(mark => mark.getBoundingClientRect());
        return performance.now() - start;
    })))"""


def seconds(function, repeat=5, number=1):
    """Return the median time of a call, after one to warm up."""
    function()
    return np.median(timeit.repeat(function, repeat=repeat, number=number)) / number


def table(header, rows):
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def regular(method, period, limit, **options):
    wave = wecsat.RegularWave(amplitude=AMPLITUDE, period=period)
    return method(WAVEBOT, wave, max_force=limit, **options).power


def sweep(size, periods=(1.6, 10 / 3)):
    rng = np.random.default_rng(0)
    period, limit = rng.uniform(*periods, size), rng.uniform(150, 400, size)
    return partial(regular, wecsat.solve, period, limit, warn=False)


def against_wecopttool(python):
    body, pto = WAVEBOT.body, WAVEBOT.pto
    device = {
        "mass": body.mass + body.added_mass + pto.gear_ratio**2 * pto.inertia,
        "damping": body.damping + pto.gear_ratio**2 * pto.damping,
        "stiffness": body.stiffness,
        "excitation": abs(body.excitation),
        "coupling": pto.gear_ratio * pto.torque_constant,
        "resistance": pto.resistance,
    }
    problem = json.dumps({"device": device, "cases": [(AMPLITUDE, *case) for case in CASES]})
    script = ROOT / "tools" / "benchmark_wecopttool.py"
    answer = json.loads(subprocess.check_output([python, script], input=problem, text=True))
    power, times = np.transpose(answer["results"])
    theirs = np.median(times)

    def each(method, number):
        return np.median([seconds(partial(regular, method, *x), number=number) for x in CASES])

    ours = {
        "`tuned`, in a batch of a million": seconds(sweep(10**6)) / 1e6,
        "`tuned`, in a batch of long waves": seconds(sweep(10**5, (5, 10))) / 1e5,
        "`tuned`, one call": each(wecsat.solve, 100),
        "`optimum`, one call": each(wecsat.optimum, 3),
    }
    rows = [[name, f"{1e6 * x:,.2f}", f"{theirs / x:,.0f}"] for name, x in ours.items()]
    first = [f"WecOptTool {answer['version']}", f"{1e6 * theirs:,.0f}", "1"]
    table(["Method", "µs a design point", "Times faster"], [first, *rows])
    for method in (wecsat.solve, wecsat.optimum):
        gap = 100 * (power / [regular(method, *case) for case in CASES] - 1)
        print(
            f"WecOptTool's power against {method.__name__}: {gap.min():.2f} to {gap.max():.2f} %\n"
        )


def year(path, copies):
    with warnings.catch_warnings(action="ignore"):
        seas = wecsat.read_ndbc(path)
    seas = seas[np.tile(np.arange(len(seas)), copies)]
    limits = np.linspace(5e4, 1e6, 20)[:, None]
    return lambda: wecsat.solve(BUOY, seas, max_force=limits).power


def measure(prepare, *arguments):
    work = prepare(*arguments)
    start = time.perf_counter()
    size = work().size
    return (
        size,
        time.perf_counter() - start,
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3,
    )


def growth(ndbc):
    jobs = [("regular waves", sweep, size) for size in (10**6, 10**7)]
    jobs += [("buoy spectra by 20 limits", year, ndbc, copies) for copies in (1, 10) if ndbc]
    rows = []
    for name, *job in jobs:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            size, elapsed, memory = fresh.submit(measure, *job).result()
        rows.append([name, f"{size:,}", f"{elapsed:.2f}", f"{memory:.0f}"])
    table(["Job, with `tuned`", "Points", "Seconds", "Peak memory (MB)"], rows)


def seas():
    climate, _ = wecsat.examples.climate()
    limits, one = np.linspace(5e4, 1e6, 20)[:, None, None], climate[3, 3]
    rows = []
    for control in ("clipped", "tuned"):
        options = {"max_force": 3e5, "control": control}
        run = seconds(
            partial(wecsat.simulate, BUOY, one, realisations=2, progress=False, **options), 3
        )
        batch = seconds(partial(wecsat.solve, BUOY, climate, max_force=limits, control=control))
        batch /= limits.size * climate.peak_period.size
        alone = seconds(partial(wecsat.solve, BUOY, one, **options))
        cells = (
            f"{1e3 * run:.0f}",
            f"{1e3 * batch:.3f}",
            f"{run / batch:,.0f}",
            f"{run / alone:,.0f}",
        )
        rows.append([f"`{control}`", *cells])
    table(
        ["Control", "Simulation (ms)", "`solve` in a batch (ms)", "Times faster", "In one call"],
        rows,
    )


def explorers():
    from playwright.sync_api import sync_playwright

    weights, pages, repaints = [], [], []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        for path in sorted((ROOT / "_build/html/book").rglob("*.html")):
            html = path.read_text("utf-8")
            images = [path.parent / x for x in re.findall(r'src="([^"]*_images/[^"]+)"', html)]
            pages.append(sum(file.stat().st_size for file in [path, *images]))
            found = re.findall(r'<div class="wecsat-explorer.*?</script></div>', html, re.DOTALL)
            weights += [len(explorer.encode()) for explorer in found]
            page.goto(path.as_uri())
            page.wait_for_timeout(1500)  # let the maths be typeset first
            repaints += [root.evaluate(SWEEP) for root in page.locator(".wecsat-ready").all()]
    rows = {
        "an explorer's slowest repaint (ms)": repaints,
        "an explorer's weight (KB)": np.divide(weights, 1e3),
        "a page's weight with its figures (KB)": np.divide(pages, 1e3),
    }
    table(
        ["Measure", "Median", "Worst"],
        [[name, f"{np.median(x):.1f}", f"{max(x):.1f}"] for name, x in rows.items()],
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--wecopttool", help="the Python of an environment that has WecOptTool")
    parser.add_argument("--ndbc", help="a year of NDBC spectra")
    chosen = parser.parse_args()
    growth(chosen.ndbc)  # first, while this process is small: a child's peak memory starts from it
    if chosen.wecopttool:
        against_wecopttool(chosen.wecopttool)
    seas()
    if (ROOT / "_build/html").is_dir() and shutil.which("chromium"):
        explorers()
