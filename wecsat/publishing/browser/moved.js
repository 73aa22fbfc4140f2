// Leads from a notebook that has moved to what the reader keeps under its earlier names, and back.
// Their files stay where they are, so an old copy still finds the data beside it.
import { isUntouched } from "./edits.js";
import { folderOf, makeFolder } from "./files.js";

const LISTED = 3; // files that are named, before the rest are counted

/** The name of the book's notebook that a copy was set aside from. */
export const sourceOf = (path) => path.replace(/(-edited(-\d+)?)+(?=\.ipynb$)/, "");

export const addressOf = (path) => `?path=${encodeURIComponent(path).replaceAll("%2F", "/")}`;

const element = (tag, textContent, more) =>
  Object.assign(document.createElement(tag), { textContent, ...more });
const link = (path) => element("a", path, { href: addressOf(path) });
const listed = (parts) => parts.flatMap((part) => [", ", part]).slice(1);

/** Say whether the reader has a notebook at this path that is not just as the book gave it. */
export async function isEdited(contents, path) {
  const found = await contents.get(path, { content: true }).catch(() => null);
  return Array.isArray(found?.content?.cells) && !isUntouched(found.content);
}

/** Return the parts of a message about the notebook's other names, or none if it needs none. */
async function message(contents, book, path) {
  const successors = book.moved.get(sourceOf(path));
  if (successors) {
    const start = "This is your copy of a notebook that has moved. The book has it as ";
    return [start, ...listed(successors.map(link)), ". "];
  }
  // Only the storage itself lists a file whose folder the site has dropped.
  const stored = (await (await contents.defaultDrive.storage).keys()).sort();
  const earlier = [...book.moved.keys()].filter((old) => book.moved.get(old).includes(path));
  const copies = [];
  for (const name of stored.filter((name) => earlier.includes(sourceOf(name)))) {
    if (await isEdited(contents, name)) copies.push(name);
  }
  // In a folder that the book still uses, files may well belong to another notebook.
  const inUse = book.notebooks.filter((name) => !book.moved.has(name)).map(folderOf);
  const dropped = earlier.map(folderOf).filter((folder) => !inUse.includes(folder));
  const folders = [...dropped, ...copies.map(folderOf)].filter((x) => x !== folderOf(path));
  const data = stored.filter((x) => folders.includes(folderOf(x)) && !/\.ipynb$/i.test(x));

  const parts = [];
  if (copies.length) {
    const start = "You have edited this notebook under an earlier name. Open ";
    parts.push(start, ...listed(copies.map(link)), ". ");
  }
  if (data.length) {
    const up = "../".repeat(path.split("/").length - 1);
    const names = data.slice(0, LISTED).map((name) => `"${up}${name}"`);
    const more = data.length > LISTED ? ` and ${data.length - LISTED} more` : "";
    parts.push(`A cell here can read your files from its earlier folder: ${names.join(", ")}${more}. `);
  }
  return parts;
}

/** Store each dropped folder that holds something, or neither Jupyter nor Python would find it. */
export async function keepFolders(contents, book) {
  const stored = await (await contents.defaultDrive.storage).keys();
  for (const folder of new Set([...book.moved.keys()].map(folderOf))) {
    const isHeld = stored.some((name) => name.startsWith(`${folder}/`));
    if (isHeld && !stored.includes(folder)) await makeFolder(contents, folder);
  }
}

/** An old copy links to notebooks that have moved, and Jupyter would do nothing at a click. */
export function followLinks(book) {
  const files = new URL("../files/", location).href;
  const follow = (event) => {
    const path = event.target.closest?.("a")?.href?.replace?.(files, "");
    if (!book.moved.has(path)) return;
    event.preventDefault();
    event.stopPropagation();
    open(addressOf(path));
  };
  addEventListener("click", follow, true);
}

export async function offerCopies(contents, book, path, line) {
  const parts = await message(contents, book, path);
  const hide = element("button", "Hide", { onclick: () => line.replaceChildren() });
  if (parts.length) line.replaceChildren(...parts, hide);
}
