// Puts the files that a reader drops on the page, or picks, beside the notebook, byte for byte.
// They go into the browser's own storage, and are sent nowhere.

const LARGEST = 200e6; // bytes; a file passes through strings, which a browser limits

const exists = (contents, path) => contents.get(path).then(() => true, () => false);

export const folderOf = (path) => path.replace(/\/?[^/]*$/, "");

export async function makeFolder(contents, path) {
  if (path) await contents.save(path, { type: "directory" });
}

export async function unusedName(contents, path) {
  let name = path;
  for (let count = 2; await exists(contents, name); count++) {
    name = path.replace(/(?=\.ipynb$)/i, `-${count}`);
  }
  return name;
}

function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(";base64,")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/** Store a file, or a dropped folder with all that is in it, and return the name that it got. */
async function store(contents, folder, item) {
  // Jupyter takes these for parts of an address.
  let path = [folder, item.name.replace(/[%:#?]/g, "_")].filter(Boolean).join("/");
  if (item.isDirectory) {
    await makeFolder(contents, path);
    const reader = item.createReader();
    for (let batch; (batch = await new Promise((...ends) => reader.readEntries(...ends))).length; ) {
      for (const entry of batch) await store(contents, path, entry);
    }
    return path.split("/").at(-1);
  }
  const file = item.isFile ? await new Promise((...ends) => item.file(...ends)) : item;
  if (file.size > LARGEST) throw new Error(`${file.name} is over ${LARGEST / 1e6} MB`);
  if (/\.ipynb$/i.test(path)) {
    path = await unusedName(contents, path); // what is stored may be the only copy of some edits
    const content = JSON.parse(await file.text());
    await contents.save(path, { type: "notebook", format: "json", content });
  } else {
    await contents.save(path, { type: "file", format: "base64", content: await base64(file) });
  }
  return path.split("/").at(-1);
}

export function acceptFiles(app, panel, picker, note) {
  async function add(items) {
    const { contents } = app.serviceManager;
    const folder = folderOf(panel.context.path);
    const added = [];
    const problems = [];
    note("Adding your files…");
    for (const item of items) {
      try {
        await makeFolder(contents, folder);
        added.push(`"${await store(contents, folder, item)}"`);
      } catch (error) {
        problems.push(`"${item.name}" was not added: ${error.message}.`);
      }
    }
    const success = `Added ${added.join(", ")}, in this browser only. Name a file in a cell to read it.`;
    note([...(added.length ? [success] : []), ...problems].join(" "));
  }

  picker.onchange = () => add([...picker.files]).then(() => (picker.value = ""));
  for (const kind of ["dragover", "drop"]) {
    const take = (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation(); // or a cell would take the file's text as code
      if (kind !== "drop") return;
      const files = [...event.dataTransfer.items].filter((item) => item.kind === "file");
      add(files.map((item) => item.webkitGetAsEntry() ?? item.getAsFile()));
    };
    addEventListener(kind, take, true);
  }
}
