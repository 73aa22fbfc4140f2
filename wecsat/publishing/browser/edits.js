// Keeps a reader's edits in the browser's storage, where a copy hides the site's own notebook.
//
// A notebook is saved as soon as the text of a cell changes. Its metadata "wecsat" holds, as
// "original", a digest of the cells that it started from. That tells an untouched copy, which a new
// edition replaces, from an edited one, which is kept. Readers have these digests stored, so the
// way that they are made must not change.
import { folderOf, makeFolder, unusedName } from "./files.js";

const PAUSE = 250; // milliseconds between saves

/** The 32-bit FNV-1a hash of the cells' kinds and texts. */
function digest(cells) {
  let hash = 0x811c9dc5;
  const text = JSON.stringify(cells.map((cell) => [cell.cell_type, [cell.source].flat().join("")]));
  for (const byte of new TextEncoder().encode(text)) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(16);
}

/** Say whether a stored notebook is still as the book gave it. */
export const isUntouched = ({ cells, metadata }) => digest(cells) === metadata?.wecsat?.original;

/** Look after a notebook, whose `original` is absent if it is the reader's own. Return its restorer. */
export async function keepEdits(app, panel, original, note, showEdited) {
  const { context, model } = panel;
  const { contents } = app.serviceManager;
  const current = original && digest(original.cells);
  const shown = () =>
    digest(model.sharedModel.cells.map((x) => ({ cell_type: x.cell_type, source: x.getSource() })));
  const startFromOriginal = () => {
    if (shown() !== current) model.fromJSON(structuredClone(original));
    model.setMetadata("wecsat", { original: current });
  };

  let saved = shown();
  const base = model.getMetadata("wecsat")?.original;
  if (original && [base, current].includes(saved)) {
    startFromOriginal();
  } else if (original && base !== current) {
    note("This is your edited copy, from an earlier edition of the book. " +
      "“Restore the original” gives the new one, and keeps yours under another name.");
  }
  // The sliders of a past visit are dead, and would show as errors until their cells ran.
  for (const cell of model.sharedModel.cells) {
    if (cell.getOutputs?.().some((x) => x.data?.["application/vnd.jupyter.widget-view+json"])) {
      cell.setOutputs([]);
    }
  }

  // New outputs are no reason for Jupyter to ask whether the reader means to leave.
  const markDirty = () => void (model.dirty = shown() !== saved);
  model.stateChanged.connect(() => queueMicrotask(markDirty));

  /** Store a notebook under a new name beside this one, and say where it is. */
  async function setAside(content) {
    const copy = await unusedName(contents, context.path.replace(/\.ipynb$/, "-edited.ipynb"));
    await contents.save(copy, { type: "notebook", format: "json", content });
    return `under “Your files”, as ${copy}`;
  }

  // If another tab has saved meanwhile, Jupyter would have the reader choose which version to lose.
  // Its question is turned off, and every save, Jupyter's own too, keeps the other version.
  const write = context.save.bind(context);
  context.save = async () => {
    // The folder is stored too, so that the copy can be found if a later edition drops it.
    await makeFolder(contents, folderOf(context.path));
    const there = await contents.get(context.path, { content: false }).catch(() => null);
    if (there && there.last_modified !== context.contentsModel.last_modified) {
      const { content } = await contents.get(context.path, { content: true });
      if (![saved, current, shown()].includes(digest(content.cells))) {
        note(`This notebook was also edited in another tab. That version is ${await setAside(content)}.`);
      }
    }
    const now = shown();
    await write();
    saved = now;
    markDirty();
  };

  const name = context.path;
  let failed = false;
  async function save() {
    if (original) showEdited(context.path === name && shown() !== current);
    if (shown() === saved) return markDirty();
    try {
      await context.save();
      if (failed) note("");
      failed = false;
    } catch (error) {
      failed = true;
      note(`Your edits were not saved, so press “Download” to keep them. (${error})`);
    }
  }

  let waiting = false;
  let queue = Promise.resolve();
  const saveSoon = () => {
    if (waiting) return;
    waiting = true;
    setTimeout(() => {
      waiting = false;
      queue = queue.then(save);
    }, PAUSE);
  };
  model.contentChanged.connect(saveSoon);
  context.pathChanged.connect(saveSoon);
  saveSoon();

  return async function restore() {
    const where = await setAside(model.toJSON());
    startFromOriginal();
    note(`This is the original. Your version is ${where}.`);
  };
}

/** Download the notebook as it is shown, which works even if it cannot be saved. */
export function download({ context, model }) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(model.toJSON(), null, 1)]));
  link.download = context.path.split("/").at(-1);
  link.click();
}
