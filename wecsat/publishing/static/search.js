// Ranks the pages that searching.py wrote down, in place of Sphinx's search, which needs every word.
// The score is Okapi BM25, of the whole page and of its best section, to which the result leads.
// A page gains if the query is among its subjects: its title, and the glossary's terms that it teaches.
// Text that only lists a thing counts for little, and the words of a link count where it leads.
// A number, as in "eq. 7", is looked up and not ranked.
(() => {
  "use strict";
  const [SATURATION, LENGTH] = [2, 0.5]; // BM25's k1 and b
  const WEIGHTS = { heading: 5, links: 2, stressed: 1.5, words: 1, listed: 0.2 }; // what a word counts for in each place
  const LIST = 0.4; // the share of its score that a section keeps if it has nothing but lists
  const SUBJECT = 0.6; // the gain, where each of the two scores is at most 1; twice that for a whole subject
  const TITLED = 0.5; // the gain of a section whose heading is the very query
  const DEFINED = 0.2; // the gain of the first section of a page to set the query as a term
  const PARTS = { course: 1.5, paper: 1.35, other: 1 }; // the course teaches what the paper assumes
  const FAINTEST = 0.05; // the share of the best score below which a page is left out
  const EXCERPT = 220; // characters
  const IGNORED = new Set([
    ...stopwords,
    ..."what why how when where which who do does did can could should would must has have".split(" "),
    ..."an i me my we you your its s from about were been so than use explain".split(" "),
  ]);
  const KINDS = {
    equation: /equations?|eqn?s?|formula/,
    figure: /figures?|figs?/,
    section: /sections?|sect?|§/,
    chapter: /chapters?|chap|ch/,
    exercise: /exercises?|ex|problem/,
  };
  // A kind and its number, perhaps with a panel's letter, or else an equation's number in brackets.
  const NUMBERED = new RegExp(
    String.raw`(?<![\p{L}\p{N}_)])(?:(?:${Object.entries(KINDS).map(([kind, x]) => `(?<${kind}>${x.source})`).join("|")})` +
      String.raw`[\s.#(-]*|\(\s*(?=\d\d?\s*\)))(?<number>\d+(?:\.\d+)*)(?:\s*\((?=[a-z]\))|\s(?=[a-z]\s*$))?(?<panel>[a-z])?(?![\p{L}\p{N}])`,
    "giu",
  );

  const split = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  const sum = (values) => values.reduce((a, b) => a + b, 0);
  const [stemmer, stems] = [new Stemmer(), new Map()];
  const stem = (word) => stems.get(word) ?? stems.set(word, stemmer.stemWord(word)).get(word);
  const gist = (words) => words.filter((word) => !IGNORED.has(word)).map(stem).join(" ");

  // Two words in a row also count as one, so "anti-windup", "anti windup" and "antiwindup" agree.
  function count(words, key) {
    const matches = (word, i) =>
      word[0] === key[0] && (stem(word) === key || (key.startsWith(word) && stem(word + (words[i + 1] ?? "")) === key));
    return words.filter(matches).length;
  }

  const pages = wecsatBook.pages.map((page) => {
    const sections = page.sections.map(({ anchor, title, labels, stressed, blocks, listed }) => {
      const links = labels.flatMap((label) => wecsatBook.links[`${page.address}#${label}`] ?? []);
      const texts = { heading: [title], links: links.filter((x) => x !== title), stressed, words: blocks, listed };
      const fields = Object.fromEntries(Object.entries(texts).map(([name, x]) => [name, split(x.join(" "))]));
      const size = fields.words.length + WEIGHTS.listed * fields.listed.length;
      return { anchor, title, labels, stressed, fields, size, blocks: [...blocks, ...listed], lists: listed.length && !blocks.length };
    });
    const subjects = [sections[0].title, ...page.terms].map(split);
    const known = [...new Set(sections.flatMap(({ fields }) => [...fields.heading, ...fields.words, ...fields.listed]))];
    return { ...page, sections, subjects, known, size: sum(sections.map((x) => x.size)) };
  });

  // The stems to look for: each word that matters, and each pair of them as a phrase. A word that
  // the book lacks is taken as the start of the first one that it has.
  function keysOf(words) {
    const known = pages.flatMap((page) => page.known);
    const completed = (word) => (count(known, stem(word)) ? word : (known.find((x) => x.startsWith(word)) ?? word));
    const matters = (word) => word && (!IGNORED.has(word) || words.every((x) => IGNORED.has(x)));
    const pairs = words.flatMap((word, i) => (matters(word) && matters(words[i + 1]) ? word + words[i + 1] : []));
    return [...new Set([...words.filter(matters).map(completed), ...pairs].map(stem))];
  }

  // Each text has a size, and a count for each key. One that has more of the keys is preferred.
  function scores(texts) {
    const usual = sum(texts.map((x) => x.size)) / texts.length;
    const rarities = texts[0].counts.map((_, key) => {
      const having = texts.filter((x) => x.counts[key]).length;
      return having && Math.log(1 + (texts.length - having + 0.5) / (having + 0.5));
    });
    return texts.map(({ counts, size }) => {
      const half = SATURATION * (1 - LENGTH + (LENGTH * size) / usual);
      const share = (values) => sum(values.map((x, key) => rarities[key] * x)) / (sum(rarities) || 1);
      return share(counts.map(Math.sign)) * share(counts.map((n) => n / (n + half)));
    });
  }

  function ranked(keys, query) {
    // The full name of a function or a class leads straight to its description.
    const isNamed = ({ anchor }) => [query, `wecsat.${query}`].includes(anchor) && anchor.includes(".");
    const [phrase, subject] = [split(query).join(" "), gist(split(query)) || undefined];
    const isTitled = ({ fields }) => fields.heading.length > 1 && fields.heading.join(" ") === phrase;
    const isQuery = (words) => gist(words) === subject;
    const defines = ({ stressed }) => stressed.map(split).some(isQuery);
    const weighed = ({ fields }, key) => sum(Object.entries(WEIGHTS).map(([name, x]) => x * count(fields[name], key)));
    const sections = pages.flatMap((page) =>
      page.sections.map((section) => ({ page, section, counts: keys.map((key) => weighed(section, key)), size: section.size })),
    );
    scores(sections).forEach((score, i) => {
      const { page, section } = sections[i];
      const gain = TITLED * isTitled(section) + DEFINED * (section === page.sections.slice(1).find(defines));
      sections[i].score = isNamed(section) ? 10 : (score + gain) * (section.lists ? LIST : 1);
    });
    const wholes = pages.map((page) => {
      const own = sections.filter((x) => x.page === page).sort((a, b) => b.score - a.score);
      const counts = keys.map((_, i) => sum(own.map((x) => x.counts[i] * (x.section.lists ? LIST : 1))));
      return { ...own[0], counts, size: page.size };
    });
    scores(wholes).forEach((score, i) => {
      const { subjects, part } = pages[i];
      const share = Math.max(...subjects.map((words) => keys.filter((key) => count(words, key)).length)) / keys.length;
      wholes[i].score = (wholes[i].score + score + SUBJECT * (share ** 2 + subjects.some(isQuery))) * PARTS[part];
    });
    wholes.sort((a, b) => b.score - a.score);
    return wholes.filter((x) => x.score > FAINTEST * Math.min(wholes[0].score, 2));
  }

  function excerpt(blocks, keys) {
    const found = (text) => keys.filter((key) => count(split(text), key)).length;
    const sentences = blocks.flatMap((block) => block.split(/(?<=[.?!]) /).map((x, i, all) => [found(x), all.slice(i).join(" ")]));
    const [, text = ""] = sentences.sort(([a], [b]) => b - a)[0] ?? [];
    return text.length > EXCERPT ? text.slice(0, EXCERPT).replace(/ \S*$/, " …") : text;
  }

  // The page's own forms of the words, for marks.js. A key may be two of them in a row.
  function marks(page, keys) {
    const words = page.sections.flatMap(({ fields }) => [...fields.heading, ...fields.words, ...fields.listed]);
    const isKey = (text) => keys.some((key) => key[0] === text[0] && key === stem(text));
    const found = (word, next = "") => (isKey(word) ? word : next.length > 1 && isKey(word + next) ? [word, next] : []);
    return [...new Set(words.flatMap((word, i) => found(word, words[i + 1])))];
  }

  // Says which numbers there are: those of the same chapter or section, if it has any.
  function absence(kind, number, all) {
    const near = all.filter((x) => x.startsWith(`${parseInt(number)}.`));
    const numbers = (near.length ? near : all).sort(new Intl.Collator("en", { numeric: true }).compare);
    const range = ` The ${near.length ? "nearest" : `${kind}s`} run from ${numbers[0]} to ${numbers.at(-1)}.`;
    return `There is no ${kind} ${number}.${all.length ? range : ""}`;
  }

  // Returns the result for a number, or else a sentence.
  function lookUp({ groups }) {
    const kind = Object.keys(KINDS).find((name) => groups[name]) ?? "equation";
    const number = groups.number.split(".").map(Number).join(".");
    const all = wecsatBook.places.filter((x) => x.kind === kind);
    const [place] = [number + (groups.panel ?? "").toLowerCase(), number].flatMap((x) => all.filter((y) => y.number === x));
    if (!place) return absence(kind, number, all.map((x) => x.number.replace(/[a-z]/, "")));
    const page = pages.find((x) => x.address === place.address);
    const section = page.sections.find((x) => x.labels.includes(place.anchor)) ?? page.sections[0];
    const own = place.text && { title: `Exercise ${place.number}`, blocks: [place.text] };
    return { page, section: own || section, anchor: place.anchor };
  }

  function show({ page, section, anchor }, keys) {
    const [item, link, context] = ["li", "a", "p"].map((tag) => document.createElement(tag));
    const [top] = page.sections;
    const words = marks(page, keys);
    anchor ??= section === top ? "" : section.anchor;
    link.href = page.address + (words.length ? `?${new URLSearchParams({ mark: words.join(" ") })}` : "") + (anchor && `#${anchor}`);
    link.textContent = top.title + (section === top ? "" : ` › ${section.title}`);
    context.className = "context";
    context.textContent = excerpt(section.blocks, keys);
    item.append(link, context);
    Search.output.append(item);
  }

  Search.query = (query) => {
    const numbered = [...query.matchAll(NUMBERED)].map(lookUp);
    const [missing, places] = [true, false].map((is) => numbered.filter((x) => (typeof x === "string") === is));
    const rest = query.replace(NUMBERED, " ").trim();
    const words = split(rest).filter((word) => !(numbered.length && IGNORED.has(word)));
    const keys = keysOf(words);
    const others = (keys.length ? ranked(keys, rest) : []).filter((x) => !places.some((y) => y.section === x.section));
    for (const result of [...places, ...others]) show(result, keys);
    document.getElementById("search-progress")?.replaceChildren();
    _finishSearch(places.length + others.length);
    if (missing.length) Search.status.textContent = missing.join(" ");
  };
})();
