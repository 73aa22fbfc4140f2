// Starts a notebook: says what is loading, checks that all of it came, and runs the cells.
import { download, keepEdits } from "./edits.js";
import { acceptFiles } from "./files.js";
import { failureOf, pause, watchKernel } from "./kernel.js";
import { addressOf, followLinks, isEdited, keepFolders, offerCopies, sourceOf } from "./moved.js";

const SLOW = 60_000; // milliseconds, after which the reader is offered a fresh start

const part = (name) => document.getElementById(`wecsat-${name}`);
const book = JSON.parse(part("book").textContent);
book.moved = new Map(Object.entries(book.moved));
const path = new URLSearchParams(location.search).get("path") ?? "";
const note = (text) => (part("note").textContent = text);

async function until(find) {
  for (;;) {
    const found = find();
    if (found) return found;
    await pause(50);
  }
}

async function fetched(address, options) {
  const response = await fetch(address, options).catch(() => null);
  if (!response?.ok) throw new Error(`${new URL(address, location)} did not arrive`);
  return response;
}

/** After a renaming, Jupyter would move to an address that only a Jupyter server can answer. */
function followRenaming(context) {
  const follow = () => history.replaceState(null, "", `?path=${encodeURIComponent(context.path)}`);
  history.pushState = follow;
  context.pathChanged.connect(follow);
}

async function start() {
  const ours = book.notebooks.includes(path);
  const original = ours ? fetched(`../files/${path}`, { cache: "no-cache" }) : null;
  const source = sourceOf(path);
  if (book.notebooks.includes(source) || book.moved.has(source)) {
    part("back").href = `../../book/${source.replace(/ipynb$/, "html")}`;
  }
  new ResizeObserver(() => dispatchEvent(new Event("resize"))).observe(part("bar"));

  // Pyodide would wait for ever for this one file.
  fetched(`${book.pyodide}pyodide.asm.wasm`, { method: "HEAD" }).catch(wecsatFail);
  const isLoading = () => part("bar").dataset.state === "loading";
  const slow = "Python is still loading. A slow connection can take some minutes.";
  setTimeout(() => isLoading() && wecsatShow("slow", slow), SLOW);

  const app = await until(() => window.jupyterapp);
  await app.started;
  const { contents } = app.serviceManager;
  // A notebook that the book has dropped leads to its successor, unless the reader has edited it.
  if (!ours && book.moved.has(path) && !(await isEdited(contents, path))) {
    return location.replace(addressOf(book.moved.get(path)[0]));
  }
  const found = await contents.get(path || "?").catch(() => null);
  if (!found) wecsatShow("failed", `The notebook "${path}" was not found, on the site or among your files.`);
  else await keepFolders(contents, book)
    .then(() => offerCopies(contents, book, path, part("moved")))
    .catch((error) => note(`Look under “Your files” for any earlier copy of this notebook. (${error})`));
  const panel = await until(() => app.shell.currentWidget?.context?.isReady && app.shell.currentWidget);
  if (isLoading()) wecsatShow("loading", "Loading Python. A first visit fetches about 60 MB.");

  followRenaming(panel.context);
  followLinks(book);
  const restore = await keepEdits(app, panel, await (await original)?.json(), note, (edited) => {
    part("restore").hidden = !edited;
  });
  part("restore").onclick = () =>
    restore().then(
      () => part("run").click(),
      (error) => note(`The original was not restored, and your edits are as they were. (${error})`),
    );
  part("download").onclick = () => download(panel);
  part("add").onclick = () => part("picker").click();
  acceptFiles(app, panel, part("picker"), note);
  part("add").disabled = part("download").disabled = false;

  if (await failureOf(panel, "import os; assert os.path.isdir('/drive')")) {
    part("add").disabled = true;
    note("Python cannot read your own files in this window. It needs an https or loopback " +
      "address, and in some browsers a window that is not private. A reload may also help.");
  }
  // Nothing may be awaited between this and the run, or the bar would say "Ready" too soon.
  const runAll = await watchKernel(panel);
  part("run").disabled = false;
  part("run").onclick = runAll;
  if (ours) await runAll();
}

start().catch(wecsatFail);
