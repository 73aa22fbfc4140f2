// Runs pages under Pyodide in Node, with the packages that the site's kernel loads.
// It reads {pyodide, packages, pages} from its input, and writes each page's faults to a file.
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const job = JSON.parse(readFileSync(0, "utf-8"));
const { loadPyodide } = await import(pathToFileURL(`${job.pyodide}/pyodide.mjs`));
const pyodide = await loadPyodide({ packages: job.packages, env: { MPLBACKEND: "svg" } });
const run = pyodide.runPython(`
import contextlib, io, json, os, warnings

import matplotlib.pyplot as plt
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from wecsat import _progress

_progress._PATIENCE = 0  # as on a slow computer
shell = InteractiveShell.instance(xmode="Minimal", config=Config(HistoryManager={"enabled": False}))
shell.display_formatter.ipython_display_formatter.enabled = True


def run(cells):
    shell.reset()
    red = io.StringIO()
    with contextlib.redirect_stderr(red), contextlib.redirect_stdout(io.StringIO()) as out:
        with plt.rc_context(), warnings.catch_warnings():
            for cell in cells:
                if not shell.run_cell(cell).success:
                    return cell + out.getvalue()[-2000:]
                for number in plt.get_fignums():
                    plt.figure(number).savefig(io.BytesIO(), format="svg")
                plt.close("all")
    return red.getvalue()


run
`);
const faults = Object.entries(job.pages).map(([name, cells]) => [name, run(cells)]);
writeFileSync(job.output, JSON.stringify(Object.fromEntries(faults)));
