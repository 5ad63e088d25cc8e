// What is written over the drawing: the grid, the levels, the loads and the labels.

const MUTED = "#5d6975";
const MOST_LABELS = 600;
const LINE_PX = 12;
let written = [];

// A label is left out where it would cover an earlier one. Zooming in makes room for it.
function write(lines, [x, y], { colour = INK, align = "center", upright = false } = {}) {
  if (written.length >= MOST_LABELS || x < 0 || y < 0 || x > lens.width || y > lens.height) return false;
  const size = [Math.max(...lines.map((line) => pen.measureText(line).width)) + 4, LINE_PX * lines.length];
  const [width, height] = upright ? size.reverse() : size;
  const left = x - (align === "center" ? width / 2 : align === "right" ? width : 0);
  const box = [left, y - height / 2, left + width, y + height / 2];
  if (written.some((old) => box[0] < old[2] && old[0] < box[2] && box[1] < old[3] && old[1] < box[3]))
    return false;
  written.push(box);
  pen.save();
  pen.translate(left + width / 2, y);
  if (upright) pen.rotate(-Math.PI / 2);
  const [long, tall] = upright ? [height, width] : [width, height];
  pen.fillStyle = "#ffffffd9";
  pen.fillRect(-long / 2, -tall / 2, long, tall);
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", fillStyle: colour });
  lines.forEach((line, n) => pen.fillText(line, 0, 0.5 + LINE_PX * (n - (lines.length - 1) / 2)));
  pen.restore();
  return true;
}

// The lines' names stand on the sides nearest to the eye, with the distances between them.
function paintGrid([low, high]) {
  for (const axis of [0, 1]) {
    const other = 1 - axis;
    const step = [0, 0, 0].with(axis, 1);
    if (Math.hypot(dot(step, lens.right), dot(step, lens.up)) < 0.05) continue;
    const run = [0, 0, 0].with(other, 1);
    const [dx, dy] = [dot(run, lens.right), -dot(run, lens.up)];
    const sense = isPlan() && axis === 1 ? -Math.sign(dx || 1) : dy > 0 ? 1 : -1;
    const outwards = isElevation() ? [0, 1] : [dx, dy].map((part) => (sense * part) / Math.hypot(dx, dy));
    const ends = (position) => {
      const points = [low[other], high[other]].map((at) =>
        project([0, 0, low[2]].with(axis, position).with(other, at)),
      );
      return sense > 0 ? points : points.reverse();
    };
    const isInSight = ([, own, at]) => own === axis && at > low[axis] - 1e-6 && at < high[axis] + 1e-6;
    const lines = data.grid.filter(isInSight).sort((a, b) => a[2] - b[2]);
    for (const [name, , position] of lines) {
      const [far, near] = ends(position);
      stroke([far, moved(near, outwards, 30)], "#c3cad1", 0.8);
      write([name.slice(0, 14)], moved(near, outwards, 42), { colour: "#1d4e7e" });
    }
    lines.slice(1).forEach(([, , position, isArbitrary], n) => {
      if (isArbitrary || lines[n][3]) return;
      const at = moved(ends((position + lines[n][2]) / 2)[1], outwards, 26);
      write([digits(position - lines[n][2], 2)], at, { colour: MUTED, upright: isPlan() && axis === 1 });
    });
  }
}

function paintLevels([low, high]) {
  if (isPlan()) return;
  const corners = [low, high].flatMap(([x]) => [low, high].map(([, y]) => [x, y, 0]));
  const [x, y] = corners.reduce((a, b) => (dot(a, lens.right) <= dot(b, lens.right) ? a : b));
  for (const [, z] of data.levels.filter(([, z]) => z >= low[2] && z <= high[2])) {
    const at = moved(project([x, y, z]), [-1, 0], 12);
    write([(z > 0 ? "+" : "") + digits(z, 2)], at, { colour: MUTED, align: "right" });
  }
}

function paintArrow(tail, tip) {
  const length = distance(tail, tip);
  if (length < 4) return;
  const back = tail.map((value, n) => (value - tip[n]) / length);
  const barb = (side) => moved(moved(tip, back, 5), [-back[1], back[0]], side * 2.2);
  // The white edge keeps it in sight on a member that fails, which has nearly its colour.
  stroke([tail, tip], "white", 3);
  stroke([tail, tip], LOAD_COLOUR, 1);
  fill([tip, barb(1), barb(-1)], LOAD_COLOUR);
}

function lineLoadWords([, , , first, last]) {
  return `${first === last ? digits(first) : `${digits(first)} → ${digits(last)}`} kN/m`;
}

function pointLoadWords(load) {
  return `${digits(load.value)} ${load.towards ? "kN" : "kNm"}`;
}

// Loads are drawn to one scale, so that a slipped decimal point stands out.
function paintLineLoads(items) {
  const own = items.flatMap((item) => (item.loads ?? []).map((load) => [item, load]));
  const shown = own.filter(([, [name]]) => name === choice.loads);
  const largest = shown.reduce(
    (most, [, load]) => Math.max(most, Math.abs(load[3]), Math.abs(load[4])),
    1e-9,
  );
  const height = Math.min(1, 30 / lens.scale) / largest;
  for (const [item, load] of shown) {
    const [, from, to, first, last, towards] = load;
    const foot = (part) => between(...item.ends, (from + part * (to - from)) / distance(...item.ends));
    const head = (part) => moved(foot(part), towards, -height * (first + part * (last - first)));
    const outline = [foot(0), head(0), head(1), foot(1)].map(project);
    fill(outline, `${LOAD_COLOUR}22`);
    stroke(outline, LOAD_COLOUR, isPlan() ? 2 : 0.8);
    for (const part of [0.25, 0.5, 0.75]) paintArrow(project(head(part)), project(foot(part)));
    const upright = isSteep([outline[0], outline[3]]);
    const at = moved(project(head(0.5)), upright ? [-1, 0] : [0, -1], 10);
    write([lineLoadWords(load)], at, { colour: LOAD_COLOUR, upright });
  }
}

function paintAreaLoads(items) {
  for (const item of items.filter((item) => item.outline).reverse()) {
    const lines = [
      [chosenLoad(item.areaLoads), "kN/m²"],
      [chosenLoad(item.edgeLoads), "kN/m"],
    ].flatMap(([value, unit]) => (value ? [`${digits(value)} ${unit}`] : []));
    const at = moved(project(item.centre), [0, 1], isPlan() ? 12 : 0);
    if (lines.length) write(lines, at, { colour: LOAD_COLOUR });
  }
}

function paintPointLoads() {
  for (const load of data.pointLoads) {
    if (load.name !== choice.loads || !isInPart(load.level, [load.at])) continue;
    const tip = project(load.at);
    const tail = load.towards
      ? project(moved(load.at, load.towards, (-Math.sign(load.value) * 32) / lens.scale))
      : tip;
    if (distance(tail, tip) < 4) disc(tip, 9, "transparent", LOAD_COLOUR);
    paintArrow(tail, tip);
    write([pointLoadWords(load)], moved(tail, [0, -1], 12), { colour: LOAD_COLOUR });
  }
}

function isSteep([a, b]) {
  return Math.abs(a[1] - b[1]) > 2 * Math.abs(a[0] - b[0]) + 1;
}

function labelOf(item) {
  if (choice.labels === "sections") return item.section?.name;
  if (choice.labels === "utilisation")
    return item.utilisation === null ? undefined : ratioWords(item.utilisation);
  return item.shape === "support" || item.shape === "spot" ? undefined : item.id;
}

// Columns come first and floors last, each from the front: they take the room in that order.
function paintLabels() {
  const items = painted.filter((item) => item.matches).reverse();
  for (const shape of ["column", "beam", "spot", "floor"]) {
    for (const item of items.filter((item) => item.shape === shape && labelOf(item))) {
      const at = project(item.centre);
      const isPoint = shape !== "floor" && distance(...item.axis) < 4;
      if (isElevation() && (shape === "floor" || (isPoint && shape === "beam"))) continue;
      if (isPoint)
        write([labelOf(item)], moved(at, [1, -1.4], shape === "spot" ? -9 : 9), {
          align: shape === "spot" ? "right" : "left",
        });
      else if (shape === "floor") write([labelOf(item)], moved(at, [0, -1], 10), { colour: MUTED });
      else write([labelOf(item)], at, { upright: isSteep(item.axis) });
    }
  }
}

function paint(isMoving = false) {
  const density = Math.max(devicePixelRatio, isMoving ? 1 : 2);
  [lens.width, lens.height] = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = [lens.width * density, lens.height * density];
  pen.scale(density, density);
  pen.font = "11px Arial, sans-serif";
  written = [];
  painted = [];
  const items = drawable.filter((item) => item.inPart);
  if (!items.length) return;
  const bounds = boundsOf(items);
  focusOn(bounds);
  paintGrid(bounds);
  paintLevels(bounds);
  paintItems(items, isMoving);
  if (isMoving && items.length > MOST_SOLIDS_WHILE_MOVING) return;
  if (choice.loads !== "") {
    paintPointLoads();
    paintLineLoads(painted.toReversed());
    paintAreaLoads(painted);
  }
  if (choice.labels !== "unlabelled") paintLabels();
}
