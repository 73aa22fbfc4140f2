// Marks the words that a search found, which search.js lists in the page's address.
// Sphinx's own marks take parts of words too, and are drawn over the labels of a figure.
document.addEventListener("DOMContentLoaded", () => {
  const address = new URL(location);
  const words = new Set(address.searchParams.get("mark")?.split(" "));
  const article = document.querySelector("article");
  if (!words.size || !article) return;
  address.searchParams.delete("mark");
  history.replaceState(history.state, "", address); // so that a copied address is the plain one

  const [walker, texts] = [document.createTreeWalker(article, NodeFilter.SHOW_TEXT), []];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts.filter((x) => !x.parentElement.closest(".math, .wecsat-explorer, svg, script, style"))) {
    for (const { 0: word, index } of [...text.data.matchAll(/[\p{L}\p{N}]+/gu)].reverse()) {
      if (!words.has(word.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase())) continue;
      const [range, mark] = [new Range(), document.createElement("span")];
      range.setStart(text, index);
      range.setEnd(text, index + word.length);
      mark.className = "highlighted"; // the theme colours this class, and Escape removes it
      range.surroundContents(mark);
    }
  }
});
