// The map: the table's cells, the axes and the trajectory, on one canvas.

const MARGIN = { left: 68, right: 14, top: 10, bottom: 46 };

class PolicyMap {
  layer = "action";
  step = 0;
  // centreMarked shows where the keyboard reads the table.
  centreMarked = false;
  #cells = document.createElement("canvas");
  #cellsShown = "";
  #frame = 0;

  constructor(canvas, table) {
    Object.assign(this, { canvas, table, view: table.opening, pen: canvas.getContext("2d") });
    this.largestValue = table.values.reduce((a, b) => Math.max(a, b), 1);
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  get width() { return Math.max(1, this.canvas.clientWidth - MARGIN.left - MARGIN.right); }
  get height() { return Math.max(1, this.canvas.clientHeight - MARGIN.top - MARGIN.bottom); }
  x(z1) { return (this.width * (z1 - this.view.z1[0])) / length(this.view.z1); }
  y(z2) { return (this.height * (this.view.z2[1] - z2)) / length(this.view.z2); }

  // A state reads the next row above it and the nearest column, as the table's own rule does.
  // These return positions on which the page's cell i reaches from i to i + 1.
  #rowAt(z1) { return ((z1 / this.table.z1Max) * (this.table.z1Points - 1) + 1) / this.table.rowsPerCell; }
  #columnAt(z2) {
    const { columns, columnsPerCell } = this.table;
    let [left, right] = [0, columns.length - 1];
    while (right - left > 1) {
      const middle = (left + right) >> 1;
      if (columns[middle] <= rolled(z2)) left = middle;
      else right = middle;
    }
    return (left + (rolled(z2) - columns[left]) / (columns[right] - columns[left]) + 0.5) / columnsPerCell;
  }

  // cellAt returns the cell under a state, with the grid point that its value belongs to.
  cellAt(z1, z2) {
    const { rows, rowsPerCell, columnsPerCell, z1Points, z2Points, z1Max, columns, actions, values, valueUnit } = this.table;
    const row = clamp(Math.floor(this.#rowAt(z1)), 0, rows - 1);
    const column = Math.floor(this.#columnAt(z2));
    const middle = (cell, size, points) => Math.floor((cell * size + Math.min(cell * size + size, points) - 1) / 2);
    const point = middle(column, columnsPerCell, z2Points);
    return {
      z1: (z1Max * middle(row, rowsPerCell, z1Points)) / (z1Points - 1),
      z2: columns[point],
      z2Spacing: Math.abs(columns[point] - columns[point === 0 ? 1 : point - 1]),
      action: policy.actions[actions[column * rows + row] - 1],
      value: values[column * rows + row] * valueUnit,
    };
  }

  // draw paints once before the next frame, however often it is called.
  draw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#paint());
  }

  #paint() {
    const { canvas, pen } = this;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.translate(MARGIN.left, MARGIN.top);
    this.#updateCells();
    pen.imageSmoothingEnabled = false;
    pen.drawImage(this.#cells, 0, 0, this.width, this.height);
    this.#paintAxes();
    pen.beginPath();
    pen.rect(0, 0, this.width, this.height);
    pen.clip();
    this.#paintTrack();
    if (this.centreMarked) {
      const [x, y] = [this.width / 2, this.height / 2];
      this.#strokeCased(new Path2D(`M${x - 9} ${y}h18M${x} ${y - 9}v18`));
    }
  }

  #updateCells() {
    const [width, height] = [this.width, this.height].map((side) => Math.ceil(side * devicePixelRatio));
    const shown = JSON.stringify([this.view, this.layer, width, height]);
    if (shown === this.#cellsShown) return;
    this.#cellsShown = shown;
    const rows = pixelSpans(width, this.table.rows, (part) => this.#rowAt(along(this.view.z1, part)));
    const columns = pixelSpans(height, this.table.actions.length / this.table.rows, (part) => this.#columnAt(along(this.view.z2, part))).reverse();
    const image = new ImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    const pixelOf = this.layer === "action" ? this.#actionPixels() : this.#valuePixels();
    columns.forEach((span, y) => {
      if (`${span}` === `${columns[y - 1]}`) pixels.copyWithin(y * width, (y - 1) * width, y * width);
      else for (let x = 0; x < width; x++) pixels[y * width + x] = pixelOf(rows[x], span);
    });
    Object.assign(this.#cells, { width, height }).getContext("2d").putImageData(image, 0, 0);
  }

  // A pixel shows its commonest action, since a blend of two colours can look like a third.
  #actionPixels() {
    const { actions, rows } = this.table;
    const colours = asPixels([[255, 255, 255], ...policy.actions.map((action) => action.colour)]);
    const counts = new Int32Array(colours.length);
    return (rowSpan, columnSpan) => {
      for (let column = columnSpan[0]; column <= columnSpan[1]; column++) {
        for (let row = rowSpan[0]; row <= rowSpan[1]; row++) counts[actions[column * rows + row]]++;
      }
      let commonest = 0;
      for (let action = 0, most = 0; action < counts.length; counts[action++] = 0) {
        if (counts[action] > most) [commonest, most] = [action, counts[action]];
      }
      return colours[commonest];
    };
  }

  #valuePixels() {
    const { values, rows, valueColours } = this.table;
    const colours = asPixels(valueColours);
    const scale = (colours.length - 1) / this.largestValue;
    return (rowSpan, columnSpan) => colours[Math.round(scale * values[columnSpan[0] * rows + rowSpan[0]])];
  }

  #paintAxes() {
    const { pen, width, height } = this;
    Object.assign(pen, { font: "13px system-ui, sans-serif", fillStyle: "#222", strokeStyle: "#222", textAlign: "center", textBaseline: "middle" });
    pen.strokeRect(-0.5, -0.5, width + 1, height + 1);
    for (const [z1, decimals] of ticks(this.view.z1, width / 90)) {
      pen.fillRect(Math.round(this.x(z1)) - 0.5, height, 1, 5);
      pen.fillText(z1.toFixed(decimals), this.x(z1), height + 15);
    }
    pen.fillText("z₁ = log₁₀(‖cash‖₁ / ε)", width / 2, height + 36);
    pen.save();
    pen.rotate(-Math.PI / 2);
    pen.fillText("z₂, direction of the cash", -height / 2, 9 - MARGIN.left);
    pen.restore();
    pen.textAlign = "right";
    for (const [z2, decimals] of ticks(this.view.z2, height / 45)) {
      pen.fillRect(-5, Math.round(this.y(z2)) - 0.5, 5, 1);
      pen.fillText(minus(rolled(z2).toFixed(decimals)), -8, this.y(z2));
    }
  }

  // The track's z2 is unrolled, so a step across the seam is drawn once on each side.
  #paintTrack() {
    const { z1, z2 } = this.table;
    const [low, high] = this.view.z2;
    const line = new Path2D();
    const visible = [];
    for (let i = 0; i + 1 < z1.length; i++) {
      if (z1[i] < this.view.z1[0] || z1[i + 1] > this.view.z1[1]) continue;
      visible.push(i);
      const firstShift = TURN * Math.ceil((low - Math.max(z2[i], z2[i + 1])) / TURN);
      for (let shift = firstShift; Math.min(z2[i], z2[i + 1]) + shift <= high; shift += TURN) {
        line.moveTo(this.x(z1[i]), this.y(z2[i] + shift));
        line.lineTo(this.x(z1[i + 1]), this.y(z2[i + 1] + shift));
      }
    }
    const crowded = visible.length >= this.width / 4;
    if (this.table.jumps && crowded) this.#paintSpecks(visible);
    else this.#strokeCased(line);
    if (!crowded) visible.forEach((step) => this.#paintState(step, 3, 1));
    if (this.table.jumps && visible.length < this.width / 16) visible.forEach((step) => this.#paintNumber(step));
    if (z1.length > 0) this.#paintState(this.step, 8, 2.5);
  }

  #placeOf(step) {
    const { table, view } = this;
    return [this.x(Math.max(0, table.z1[step])), this.y(view.z2[0] + modulo(table.z2[step] - view.z2[0], TURN))];
  }

  // Lines between so many leaps would black out the map.
  #paintSpecks(steps) {
    this.pen.fillStyle = "black";
    for (const [x, y] of steps.map((step) => this.#placeOf(step))) this.pen.fillRect(x - 1, y - 1, 2, 2);
  }

  #paintNumber(step) {
    const { pen } = this;
    const [x, y] = this.#placeOf(step);
    const label = [grouped(policy.steps[step] + 1), x, y < 24 ? y + 14 : y - 13];
    Object.assign(pen, { fillStyle: "black", strokeStyle: "white", lineWidth: 4, lineJoin: "round", textAlign: "center" });
    pen.strokeText(...label);
    pen.fillText(...label);
  }

  #paintState(step, radius, lineWidth) {
    const { pen } = this;
    const colour = colourOf(actionAt(step)) ?? [255, 255, 255];
    Object.assign(pen, { fillStyle: `rgb(${colour})`, strokeStyle: "black", lineWidth });
    pen.beginPath();
    pen.arc(...this.#placeOf(step), radius, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
  }

  #strokeCased(path) {
    for (const [strokeStyle, lineWidth] of [["white", 3.5], ["black", 1.5]]) {
      Object.assign(this.pen, { strokeStyle, lineWidth, lineCap: "round" }).stroke(path);
    }
  }
}

const length = ([low, high]) => high - low;
const along = (range, part) => range[0] + part * length(range);
const asPixels = (colours) => new Uint32Array(Uint8Array.from(colours.flatMap((colour) => [...colour, 255])).buffer);

// pixelSpans gives each pixel the first and last cell whose centre it holds, or else the cell at its own centre.
function pixelSpans(pixels, cells, positionAt) {
  return Array.from({ length: pixels }, (_, i) => {
    const span = [Math.ceil(positionAt(i / pixels) - 0.5), Math.ceil(positionAt((i + 1) / pixels) - 0.5) - 1];
    const centre = Math.floor(positionAt((i + 0.5) / pixels));
    // At the seam a pixel's two edges lie at opposite ends of the table.
    const whole = span[0] <= span[1] && span[1] - span[0] < cells / 2;
    return (whole ? span : [centre, centre]).map((cell) => clamp(cell, 0, cells - 1));
  });
}

// ticks returns about so many round values, each with the decimals that it needs.
function ticks(range, count) {
  const least = length(range) / Math.max(count, 2);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find((factor) => power * factor >= least);
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const values = [];
  for (let k = Math.ceil(range[0] / step - 1e-9); k * step <= range[1] + step * 1e-9; k++) values.push([k * step, decimals]);
  return values;
}
