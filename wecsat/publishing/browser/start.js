// Starts a notebook: says what is loading, checks that all of it came, and runs the cells.
import { keepEdits } from "./edits.js";
import { acceptFiles } from "./files.js";

const SLOW = 60_000; // milliseconds, after which the reader is offered a fresh start

// Pyodide carries on when a package fails to arrive, so the kernel is asked whether each did.
const CHECK = `
import importlib.util
import ipywidgets, matplotlib.pyplot, wecsat
for name in ("pandas", "schemdraw"):
    if not importlib.util.find_spec(name):
        raise ImportError(f"{name} did not arrive")
`;

const part = (name) => document.getElementById(`wecsat-${name}`);
const book = JSON.parse(part("book").textContent);
const path = new URLSearchParams(location.search).get("path") ?? "";
const note = (text) => (part("note").textContent = text);

async function until(find) {
  for (;;) {
    const found = find();
    if (found) return found;
    await new Promise((done) => setTimeout(done, 50));
  }
}

async function fetched(address, options) {
  const response = await fetch(address, options).catch(() => null);
  if (!response?.ok) throw new Error(`${new URL(address, location)} did not arrive`);
  return response;
}

/** Run code in the kernel, out of the reader's sight, and return its error if it has one. */
async function failureOf(panel, source) {
  // This kernel counts even a silent run, which would put its outputs' numbers out of step.
  const code = `get_ipython().execution_count -= 1; exec(${JSON.stringify(source)}, {})`;
  const { kernel } = panel.sessionContext.session;
  const { content } = await kernel.requestExecute({ code, silent: true, store_history: false }).done;
  return content.status === "ok" ? null : content.evalue;
}

let runs = 0;

/** Run the cells one at a time, so that the page stays where it is and sliders answer meanwhile. */
async function runAll(panel) {
  const run = ++runs;
  const cells = panel.content.widgets.filter((cell) => cell.model.type === "code");
  let outcome = "Ready.";
  for (const [index, cell] of cells.entries()) {
    if (cell.isDisposed) continue;
    wecsatShow("running", `Running cell ${index + 1} of ${cells.length}…`);
    // This is cancelled if the reader restarts the kernel, or runs the same cell from the menu.
    const reply = await cell.constructor.execute(cell, panel.sessionContext).catch(() => null);
    if (run !== runs) return;
    if (reply === null) break;
    if (reply && reply.content.status !== "ok") {
      outcome = "A cell has stopped, and the last line under it says why.";
      await panel.content.scrollToCell(cell, "end");
      break;
    }
  }
  wecsatShow("ready", `${outcome} Change a cell and press Shift+Enter. Edits stay in this browser.`);
}

async function start() {
  const ours = book.notebooks.includes(path);
  const original = ours ? fetched(`../files/${path}`, { cache: "no-cache" }) : null;
  if (ours) part("back").href = `../../book/${path.replace(/ipynb$/, "html")}`;
  part("files").search = new URLSearchParams({ path: path.replace(/\/?[^/]*$/, "") });
  new ResizeObserver(() => dispatchEvent(new Event("resize"))).observe(part("bar"));

  // Pyodide would wait for ever for this one file.
  fetched(`${book.pyodide}pyodide.asm.wasm`, { method: "HEAD" }).catch(wecsatFail);
  const isLoading = () => part("bar").dataset.state === "loading";
  const slow = "Python is still loading. A slow connection can take some minutes.";
  setTimeout(() => isLoading() && wecsatShow("slow", slow), SLOW);

  const app = await until(() => window.jupyterapp);
  await app.started;
  await app.serviceManager.contents.get(path || "?").catch(() => {
    wecsatShow("failed", `The notebook "${path}" was not found, on the site or among your files.`);
  });
  const panel = await until(() => app.shell.currentWidget?.context?.isReady && app.shell.currentWidget);
  if (isLoading()) wecsatShow("loading", "Loading Python. A first visit fetches about 60 MB.");

  const restore = await keepEdits(app, panel, await (await original)?.json(), note, (edited) => {
    part("restore").hidden = !edited;
  });
  part("restore").onclick = () =>
    restore().then(
      () => part("run").click(),
      (error) => note(`The original was not restored, and your edits are as they were. (${error})`),
    );
  part("download").onclick = () => app.commands.execute("docmanager:download");
  part("run").onclick = () => runAll(panel);
  part("add").onclick = () => part("picker").click();
  acceptFiles(app, panel, part("picker"), note);
  part("add").disabled = part("download").disabled = false;

  await until(() => panel.sessionContext.session?.kernel);
  const failure = await failureOf(panel, CHECK);
  if (failure) throw new Error(failure);
  if (await failureOf(panel, "import os; assert os.path.isdir('/drive')")) {
    part("add").disabled = true;
    note("Python cannot read your own files in this window. It needs an https or loopback " +
      "address, and in some browsers a window that is not private. A reload may also help.");
  }
  part("run").disabled = false;
  if (ours) await runAll(panel);
  else wecsatShow("ready", "Ready. Edits stay in this browser.");
}

start().catch(wecsatFail);
