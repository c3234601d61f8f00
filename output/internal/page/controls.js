// Pointer, keyboard and buttons of the map, with its legend and its read-out.

class Explorer {
  // probed is where the table is read, as parts of the map's width and height.
  #probed = null;

  constructor(table) {
    this.table = table;
    this.map = new PolicyMap(byId("map"), table);
    this.#listenToPointer(this.map.canvas);
    this.#listenToKeys(this.map.canvas);
    byId("zoom-in").onclick = () => this.zoom(0.5, 0.5);
    byId("zoom-out").onclick = () => this.zoom(2, 2);
    byId("whole").onclick = () => this.show({ z1: [0, table.z1Max], z2: [-TURN / 2, TURN / 2] });
    byId("turnpike").onclick = () => this.show(table.zoom);
    byId("layer").onchange = () => this.#showLayer();
    this.#showLayer();
    this.#probe(null);
  }

  // show keeps z1 within the table; z2 may go round and round.
  show({ z1, z2 }) {
    const low = clamp(z1[0], 0, Math.max(0, this.table.z1Max - length(z1)));
    this.map.view = { z1: [low, low + length(z1)], z2 };
    this.map.draw();
    this.#probe(this.#probed);
  }

  pan(right, up) {
    const moved = (range, part) => range.map((end) => end + part * length(range));
    this.show({ z1: moved(this.map.view.z1, right), z2: moved(this.map.view.z2, up) });
  }

  // zoom scales the view about a fixed point, from a few cells, or part of the page's own zoom, up to the whole table.
  zoom(z1Factor, z2Factor, [right, up] = [0.5, 0.5]) {
    const scaled = (range, factor, part, whole, points, closest) => {
      const size = clamp(length(range) * factor, Math.min(length(range), (3 * whole) / points, length(closest) / 4), whole);
      const low = along(range, part) - part * size;
      return [low, low + size];
    };
    const z1 = scaled(this.map.view.z1, z1Factor, right, this.table.z1Max, this.table.z1Points, this.table.zoom.z1);
    const z2 = scaled(this.map.view.z2, z2Factor, up, TURN, this.table.z2Points, this.table.zoom.z2);
    this.show({ z1, z2 });
  }

  // showStep marks a state of the run, and pans to it if it is out of sight.
  showStep(step) {
    const { z1, z2 } = this.map.view;
    const right = (Math.max(0, this.table.z1[step]) - z1[0]) / length(z1);
    const up = modulo(this.table.z2[step] - z2[0], TURN) / length(z2);
    this.map.step = step;
    this.pan(right < 0 || right > 1 ? right - 0.5 : 0, up > 1 ? up - 0.5 : 0);
  }

  #listenToPointer(canvas) {
    const partsOf = (event) => {
      const box = canvas.getBoundingClientRect();
      return [(event.clientX - box.left - MARGIN.left) / this.map.width, 1 - (event.clientY - box.top - MARGIN.top) / this.map.height];
    };
    const inside = (parts) => (parts.every((part) => part >= 0 && part <= 1) ? parts : null);
    let held = null;
    canvas.onpointerdown = (event) => {
      if (!event.isPrimary || event.button !== 0) return;
      canvas.setPointerCapture(event.pointerId);
      held = partsOf(event);
      this.#probe(inside(held));
    };
    canvas.onlostpointercapture = () => (held = null);
    canvas.onpointermove = (event) => {
      if (!event.isPrimary) return;
      const parts = partsOf(event);
      if (held) this.pan(held[0] - parts[0], held[1] - parts[1]);
      held &&= parts;
      this.#probe(inside(parts));
    };
    canvas.onpointerleave = (event) => void (event.pointerType === "mouse" && this.#probe(null));
    canvas.addEventListener("wheel", (event) => {
      const parts = inside(partsOf(event));
      if (!parts) return;
      event.preventDefault();
      const pixels = (event.deltaY || event.deltaX) * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      const factor = 2 ** clamp(pixels / 300, -1, 1);
      this.zoom(event.altKey ? 1 : factor, event.shiftKey ? 1 : factor, parts);
    }, { passive: false });
  }

  #listenToKeys(canvas) {
    const press = (id) => () => byId(id).click();
    const keys = {
      arrowleft: () => this.pan(-0.1, 0), arrowright: () => this.pan(0.1, 0),
      arrowdown: () => this.pan(0, -0.1), arrowup: () => this.pan(0, 0.1),
      "+": press("zoom-in"), "=": press("zoom-in"), "-": press("zoom-out"), 0: press("whole"), t: press("turnpike"),
      ",": press("back"), ".": press("forward"), " ": press("play"),
    };
    canvas.onkeydown = (event) => {
      const action = keys[event.key.toLowerCase()];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
      this.#probe([0.5, 0.5], true);
    };
    canvas.onfocus = () => canvas.matches(":focus-visible") && this.#probe([0.5, 0.5], true);
    canvas.onblur = () => this.#probe(null);
  }

  #probe(parts, marked = parts === this.#probed && this.map.centreMarked) {
    this.#probed = parts;
    if (marked !== this.map.centreMarked) {
      this.map.centreMarked = marked;
      this.map.draw();
    }
    byId("probe").textContent = parts ? this.#describe(parts) : "Point at the map for the action and the value.";
  }

  #describe([right, up]) {
    const { z1Max, z1Points, rowsPerCell, columnsPerCell } = this.table;
    const cell = this.map.cellAt(along(this.map.view.z1, right), along(this.map.view.z2, up));
    const coordinate = (z, spacing) => minus(z.toFixed(Math.max(0, 2 - Math.floor(Math.log10(spacing)))));
    const place = `z₁ ${coordinate(cell.z1, z1Max / z1Points)}, z₂ ${coordinate(cell.z2, cell.z2Spacing)}`;
    if (!cell.action || cell.value < 0) return `${place}: no action`;
    const merged = rowsPerCell * columnsPerCell > 1 ? ` (the commonest of ${rowsPerCell} × ${columnsPerCell} grid points)` : "";
    return `${place}: action ${actionName(cell.action.blocks)}${merged}, value ${grouped(cell.value)}`;
  }

  #showLayer() {
    const { valueColours, valueUnit } = this.table;
    const item = (...parts) => {
      const element = document.createElement("li");
      element.append(...parts);
      return element;
    };
    const scale = swatch(`linear-gradient(to right, ${valueColours.map((colour) => `rgb(${colour})`)})`, "swatch scale");
    this.map.layer = byId("layer").value;
    byId("legend").replaceChildren(...(this.map.layer === "action"
      ? policy.actions.map((action) => item(swatch(`rgb(${action.colour})`), actionName(action.blocks)))
      : [item("value 0", scale, grouped(this.map.largestValue * valueUnit))]));
    this.map.draw();
  }
}
