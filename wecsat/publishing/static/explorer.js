// Brings static explorers to life. Every position was computed in Python; this only looks them up.
(() => {
  "use strict";
  const GAP = -32768;

  async function inflate(text) {
    const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    return new Response(stream).arrayBuffer();
  }

  // Rows of coordinates are stored end to end, each as the steps from one point to the next.
  function unpack(lengths, buffer) {
    const steps = new Int16Array(buffer);
    let start = 0;
    return lengths.map((length) => {
      const row = steps.subarray(start, (start += length));
      for (let i = 1; i < length; i++) row[i] += row[i - 1];
      return row;
    });
  }

  function draw(mark, x, y) {
    if (mark.tagName === "text") {
      mark.setAttribute("x", x[0] ?? GAP);
      mark.setAttribute("y", y[0] ?? GAP);
      return;
    }
    const dots = mark.dataset.style === "points";
    let path = "";
    for (let i = 0; i < x.length; i++) {
      if (x[i] === GAP) continue;
      const lifted = dots || i === 0 || x[i - 1] === GAP;
      path += `${lifted ? "M" : "L"}${x[i]} ${y[i]}${dots ? "h0" : ""}`;
    }
    mark.setAttribute("d", path);
  }

  // Dragging a point moves the sliders to the position that puts it nearest the pointer.
  function allowDragging(mark, places, moveTo) {
    const chart = mark.ownerSVGElement;
    const local = (pointer) =>
      new DOMPoint(pointer.clientX, pointer.clientY).matrixTransform(mark.getScreenCTM().inverse());
    const follow = (event) => {
      const { x, y } = local(event);
      const distances = places.map(([across, up]) => Math.hypot(across - x, up - y));
      moveTo(distances.indexOf(Math.min(...distances)));
    };
    chart.classList.add("wecsat-draggable");
    chart.addEventListener("pointerdown", (event) => {
      chart.setPointerCapture(event.pointerId);
      follow(event);
    });
    chart.addEventListener("pointermove", (event) => {
      if (chart.hasPointerCapture(event.pointerId)) follow(event);
    });
  }

  async function start(root) {
    const data = JSON.parse(root.querySelector("script").textContent);
    const index = JSON.parse(new TextDecoder().decode(await inflate(data.index)));
    const rows = unpack(index.lengths, await inflate(data.steps));
    const [inputs, outputs, marks, readouts] = ["input", "output", "[data-curve]", "[data-readout]"].map(
      (selector) => [...root.querySelectorAll(selector)],
    );
    const coordinates = (frame, curve) => [rows[frame[2 * curve]], rows[frame[2 * curve + 1]]];

    function show() {
      let position = 0;
      inputs.forEach((input, i) => {
        position = position * data.texts[i].length + input.valueAsNumber;
        outputs[i].textContent = data.texts[i][input.valueAsNumber];
        input.setAttribute("aria-valuetext", outputs[i].textContent);
      });
      for (const mark of marks) draw(mark, ...coordinates(index.frames[position], mark.dataset.curve));
      readouts.forEach((readout, i) => (readout.textContent = index.readouts[position][i]));
    }

    function moveTo(position) {
      for (let i = inputs.length - 1; i >= 0; i--) {
        inputs[i].value = position % data.texts[i].length;
        position = Math.floor(position / data.texts[i].length);
      }
      show();
    }

    if (data.drag !== null) {
      const places = index.frames.map((frame) => coordinates(frame, data.drag).map((row) => row[0] ?? GAP));
      allowDragging(root.querySelector(`[data-curve="${data.drag}"]`), places, moveTo);
    }
    root.addEventListener("input", show);
    for (const input of inputs) input.disabled = false;
    show();
    root.classList.add("wecsat-ready");
  }

  document.addEventListener("DOMContentLoaded", () => document.querySelectorAll(".wecsat-explorer").forEach(start));
})();
