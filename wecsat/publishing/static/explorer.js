// Brings static explorers to life. Every position and frame was computed in Python; this looks
// them up, and fills in between frames and between keyframes.
(() => {
  "use strict";
  const GAP = -32768;
  const HEAD = 70; // an arrowhead's length
  const NARROWEST = 270; // pixels; a panel any narrower could not be read
  const followers = []; // for each explorer, a function that keeps its linked sliders in step

  async function inflate(text) {
    const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    return new Response(stream).arrayBuffer();
  }

  // Rows of coordinates are stored end to end, each as the steps from one value to the next.
  // A row comes back as a list of frames.
  function unpack(shapes, buffer) {
    const steps = new Int16Array(buffer);
    let start = 0;
    return shapes.map(([frames, points]) => {
      const row = steps.subarray(start, (start += frames * points));
      for (let i = 1; i < row.length; i++) row[i] += row[i - 1];
      return Array.from({ length: frames }, (_, i) => row.subarray(i * points, (i + 1) * points));
    });
  }

  // A step far longer than its neighbours is a jump, as when a cursor goes back to the start.
  // The point then carries on as it was going, and is not seen to fly across.
  function between(row, phase) {
    if (row.length === 1) return row[0];
    const frame = Math.floor(phase * row.length);
    const share = phase * row.length - frame;
    const [before, here, next, after] = [-1, 0, 1, 2].map((i) => row.at((frame + i) % row.length));
    const step = (from, to) => (from === GAP || to === GAP ? 0 : to - from);
    return here.map((value, i) => {
      const [last, own, coming] = [step(before[i], value), step(value, next[i]), step(next[i], after[i])];
      const jumps = Math.abs(own) > 4 * Math.max(Math.abs(last), Math.abs(coming)) + 50;
      return Math.round(value + share * (jumps ? last : own));
    });
  }

  // The stored positions round a position, each with its weight. A slider with keyframes may
  // stand anywhere between them, even between two of its own steps.
  function corners(position, sizes, keyframes) {
    let found = [[0, 1]];
    position.forEach((at, slider) => {
      const keys = keyframes[slider];
      let sides = [[at, 1]];
      if (keys) {
        const high = Math.max(1, keys.findIndex((key) => key >= at));
        const share = (at - keys[high - 1]) / (keys[high] - keys[high - 1]);
        sides = [[high - 1, 1 - share], [high, share]].filter(([, weight]) => weight > 0);
      }
      const size = keys?.length ?? sizes[slider];
      found = found.flatMap(([index, weight]) => sides.map(([i, own]) => [index * size + i, weight * own]));
    });
    return found;
  }

  // The weighted mean of some rows. One that does not move has a single frame.
  function mean(weighted) {
    const [[first]] = weighted;
    if (weighted.every(([row]) => row === first)) return first;
    const frames = Math.max(...weighted.map(([row]) => row.length));
    return Array.from({ length: frames }, (_, frame) =>
      first[0].map((_, i) => Math.round(weighted.reduce((sum, [row, weight]) => sum + weight * row[frame % row.length][i], 0))),
    );
  }

  function arrow(x0, y0, x, y) {
    const share = Math.min(HEAD / (Math.hypot(x - x0, y - y0) || 1), 0.5);
    const [dx, dy] = [share * (x - x0), share * (y - y0)];
    const barb = (side) => `${Math.round(x - dx + side * dy)} ${Math.round(y - dy - side * dx)}`;
    return `M${x0} ${y0}L${x} ${y}M${x} ${y}L${barb(0.375)}L${barb(-0.375)}Z`;
  }

  function draw(mark, x, y) {
    if (mark.tagName === "text") {
      mark.setAttribute("x", x[0] ?? GAP);
      mark.setAttribute("y", y[0] ?? GAP);
      return;
    }
    const style = mark.dataset.style;
    let path = "";
    for (let i = 0, first = 0; i < x.length; i++) {
      if (x[i] === GAP) first = i + 1;
      else if (style === "points") path += `M${x[i]} ${y[i]}h0`;
      else if (style !== "arrow") path += `${i === first ? "M" : "L"}${x[i]} ${y[i]}`;
      else if ((x[i + 1] ?? GAP) === GAP) path += arrow(x[first], y[first], x[i], y[i]);
    }
    mark.setAttribute("d", path);
  }

  // Calls `advance` with the seconds gone by, for as long as the explorer is in view and not paused.
  function allowMotion(root, button, advance) {
    const calm = matchMedia("(prefers-reduced-motion: reduce)");
    let [paused, seen, request, then] = [calm.matches, false, 0, null];
    function tick(now) {
      advance(Math.min(now - (then ?? now), 250) / 1000);
      then = now;
      request = requestAnimationFrame(tick);
    }
    function settle() {
      cancelAnimationFrame(request);
      then = null;
      if (seen && !paused) request = requestAnimationFrame(tick);
      button.setAttribute("aria-pressed", paused);
      button.title = paused ? "Play" : "Pause";
    }
    button.addEventListener("click", () => settle((paused = !paused)));
    calm.addEventListener("change", () => settle((paused = calm.matches)));
    new IntersectionObserver((entries) => settle((seen = entries.at(-1).isIntersecting))).observe(root);
    settle();
  }

  // Gives the panels the greatest width at which the whole explorer is on the screen at once.
  function fit(root) {
    const filling = root.classList.contains("wecsat-filling");
    const room = innerHeight - (document.querySelector(".bd-header-article")?.offsetHeight ?? 0); // under the top bar
    const fits = () => (filling ? root.scrollHeight <= root.clientHeight : root.offsetHeight <= room);
    const resize = (width) => root.style.setProperty("--wecsat-panel", `${width}px`);
    root.style.removeProperty("--wecsat-panel");
    if (!filling && fits()) return;
    const panels = root.querySelector(".wecsat-panels");
    let [low, high] = [NARROWEST, (filling ? panels : panels.firstChild).clientWidth];
    if (high <= low) return;
    while (high - low > 2) {
      const middle = Math.floor((low + high) / 2);
      resize(middle);
      if (fits()) low = middle;
      else high = middle;
    }
    resize(low);
  }

  // The explorer fills the window, and the window fills the screen where the browser allows it.
  function allowFullScreen(root, button) {
    const filling = () => root.classList.contains("wecsat-filling");
    function fill(on) {
      if (on === filling()) return;
      root.parentElement.style.minHeight = on ? `${root.offsetHeight}px` : ""; // the page keeps its place
      root.classList.toggle("wecsat-filling", on);
      button.setAttribute("aria-pressed", on);
      if (on) root.requestFullscreen?.().catch(() => {}); // if refused, the window will do
      else if (document.fullscreenElement) document.exitFullscreen();
      fit(root);
    }
    button.addEventListener("click", () => fill(!filling()));
    root.addEventListener("fullscreenchange", () => (document.fullscreenElement ? fit(root) : fill(false)));
    addEventListener("keydown", (event) => event.key === "Escape" && fill(false));
    // A phone's height changes as it scrolls, and the page must not jump then.
    let width = innerWidth;
    addEventListener("resize", () => {
      if (filling() || width !== innerWidth) fit(root);
      width = innerWidth;
    });
    fit(root);
  }

  // A slider, or a row of choices.
  function control(element, texts) {
    const inputs = [...element.querySelectorAll("input")];
    const [slider, output] = ["[type=range]", "output"].map((selector) => element.querySelector(selector));
    return {
      size: texts.length,
      set: (index) => (slider ? (slider.value = index) : (inputs[index].checked = true)),
      read: () => (slider ? slider.valueAsNumber : inputs.findIndex((input) => input.checked)),
      write(index) {
        if (output.textContent !== texts[index]) output.textContent = texts[index];
        slider?.setAttribute("aria-valuetext", texts[index]);
      },
    };
  }

  async function start(root) {
    const all = (selector) => [...root.querySelectorAll(selector)];
    const data = JSON.parse(root.querySelector("script").textContent);
    const index = JSON.parse(new TextDecoder().decode(await inflate(data.index)));
    const rows = unpack(index.shapes, await inflate(data.steps));
    const controls = all(".wecsat-control").map((element, i) => control(element, data.texts[i]));
    const [marks, labels] = [all("[data-curve]"), all("text[data-curve], [data-readout]")];
    const sizes = controls.map((each) => each.size);
    let [shown, phase] = [[], 0];

    function coordinates(position, curve) {
      const around = corners(position, sizes, data.keyframes);
      return [0, 1].map((axis) => mean(around.map(([at, weight]) => [rows[index.rows[at][2 * curve + axis]], weight])));
    }

    function paint(everything) {
      marks.forEach((mark, i) => {
        const [x, y] = shown[i];
        if (everything || x.length > 1 || y.length > 1) draw(mark, between(x, phase), between(y, phase));
      });
    }

    // In the middle of a drag the curves stand between the sliders' steps.
    function show(between) {
      const position = controls.map((each) => each.read());
      controls.forEach((each, i) => each.write(position[i]));
      shown = marks.map((mark) => coordinates(between ?? position, mark.dataset.curve));
      paint(true);
      index.texts[position.reduce((sum, at, i) => sum * sizes[i] + at, 0)].forEach((text, i) => {
        if (labels[i].textContent !== text) labels[i].textContent = text; // only news is read aloud
      });
    }

    function follow(leaders) {
      const behind = data.links.flatMap((link, i) => (link && leaders.has(link) && leaders.get(link) !== controls[i].read() ? i : []));
      for (const i of behind) controls[i].set(leaders.get(data.links[i]));
      if (behind.length) respond();
    }
    followers.push(follow);

    function respond(between) {
      root.classList.remove("wecsat-untried");
      show(between);
      const leaders = new Map(data.links.map((link, i) => [link, controls[i].read()]));
      for (const each of followers) each(leaders);
    }

    if (data.drag !== null) {
      const place = (position) => coordinates(position, data.drag).map((row) => row[0][0] ?? GAP);
      wecsatAllowDragging(root.querySelector(`[data-curve="${data.drag}"]`), controls, data.keyframes, place, respond);
    }
    for (const button of all(".wecsat-pause")) {
      allowMotion(root, button, (seconds) => {
        phase = (phase + seconds / data.duration) % 1;
        paint(false);
      });
    }
    addEventListener("beforeprint", () => {
      phase = 0;
      paint(false);
    });
    root.addEventListener("input", (event) => {
      if (event.target.type === "radio") phase = 0; // a new choice is watched from its start
      respond();
    });
    root.addEventListener("submit", (event) => event.preventDefault());
    for (const input of all("input, button")) input.disabled = false;
    show();
    allowFullScreen(root, root.querySelector(".wecsat-full"));
    root.classList.add("wecsat-ready");
  }

  document.addEventListener("DOMContentLoaded", () => document.querySelectorAll(".wecsat-explorer").forEach(start));
})();
