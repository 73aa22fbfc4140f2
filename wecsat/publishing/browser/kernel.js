// Runs the cells, and keeps the bar true to what Python is doing.

// Pyodide carries on when a package fails to arrive, so the kernel is asked whether each did.
const CHECK = `
import importlib.util
import ipywidgets, matplotlib.pyplot, wecsat
for name in ("pandas", "schemdraw"):
    if not importlib.util.find_spec(name):
        raise ImportError(f"{name} did not arrive")
`;
const READY = "Ready. Change a cell and press Shift+Enter. Edits stay in this browser.";

export const pause = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));

/** Run code in the kernel, out of the reader's sight, and return its error if it has one. */
export async function failureOf(panel, source) {
  // This kernel counts even a silent run, which would put its outputs' numbers out of step.
  const code = `get_ipython().execution_count -= 1; exec(${JSON.stringify(source)}, {})`;
  for (; ; await pause(100)) {
    const { kernel } = panel.sessionContext.session ?? {};
    const request = kernel?.requestExecute({ code, silent: true, store_history: false });
    const reply = await request?.done.catch(() => null); // a restart cancels it
    if (reply) return reply.content.status === "ok" ? null : reply.content.evalue || "an error";
  }
}

/** Wait until Python has loaded, and return the function that runs all the cells. */
export async function watchKernel(panel) {
  const codeCells = () => panel.content.widgets.filter((cell) => cell.model.type === "code");
  let tasks = 0; // a restart or a run takes over from the one before
  let atRest = null; // what to say while no cell runs; null while a task speaks for itself

  async function load() {
    const failure = await failureOf(panel, CHECK);
    if (failure) throw new Error(failure);
  }

  await load();
  atRest = READY;
  setInterval(() => {
    if (atRest === null) return;
    if (!codeCells().some((cell) => cell.model.executionState === "running")) {
      return wecsatShow("ready", atRest);
    }
    wecsatShow("running", "Running…");
    atRest = READY;
  }, 300);

  panel.sessionContext.statusChanged.connect((_, status) => {
    if (status !== "restarting") return;
    const task = ++tasks;
    atRest = null;
    wecsatShow("loading", "Restarting Python…");
    load().then(() => {
      if (task === tasks) atRest = "Python has restarted. Press “Run all” to bring the results back.";
    }, wecsatFail);
  });

  // The cells run one at a time, so that the page stays where it is and sliders answer meanwhile.
  return async function runAll() {
    const task = ++tasks;
    const cells = codeCells();
    atRest = null;
    for (const [index, cell] of cells.entries()) {
      if (cell.isDisposed) continue;
      wecsatShow("running", `Running cell ${index + 1} of ${cells.length}…`);
      // This is cancelled if the reader runs the same cell meanwhile.
      const reply = await cell.constructor.execute(cell, panel.sessionContext).catch(() => null);
      if (task !== tasks) return;
      if (reply === null) break;
      if (reply && reply.content.status !== "ok") {
        // What is below came from other inputs, and must not pass for this run's answer.
        for (const later of cells.slice(index + 1)) later.model?.clearExecution();
        atRest = "A cell has stopped, and the last line under it says why.";
        return panel.content.scrollToCell(cell, "end");
      }
    }
    atRest = READY;
  };
}
