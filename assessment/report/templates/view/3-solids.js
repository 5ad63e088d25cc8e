// Members, floors, supports and elements, painted from the back to the front.

const pen = canvas.getContext("2d");
const INK = "#1c2530";
const MOST_SOLIDS = 4000;
const MOST_SOLIDS_WHILE_MOVING = 700;
// A strip of a flat slab is as wide as its bay, and would cover the floors and the grid.
const WIDEST_BEAM_MM = 1200;
const FADED = 0.1;
let painted = [];

function trace(points, isClosed = true) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  if (isClosed) pen.closePath();
}

function stroke(points, colour, width, isClosed = false) {
  trace(points, isClosed);
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
}

function fill(points, colour) {
  trace(points);
  pen.fillStyle = colour;
  pen.fill();
}

function disc([x, y], radius, colour, rim = INK) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [colour, rim, 1];
  pen.fill();
  pen.stroke();
}

function shaded(colour, light) {
  const parts = [1, 3, 5].map((at) => Math.round(parseInt(colour.slice(at, at + 2), 16) * light));
  return `rgb(${parts})`;
}

// By section, the stretches at a member's ends are drawn apart from its span, so that a wrong one shows.
function stretchesOf(item) {
  if (choice.colour !== "sections" || !item.supportZone) return (item.whole ??= [stretch(item, 1, 0, 1)]);
  const marks = [0, item.supportZone, 1 - item.supportZone, 1];
  item.stretches ??= [0, 1, 2].map((place) => stretch(item, place, marks[place], marks[place + 1]));
  return item.stretches.sort((a, b) => dot(a.ends[0], lens.out) - dot(b.ends[0], lens.out));
}

function stretch(item, place, from, to) {
  const number = item.sections[place];
  return { number, section: data.sections[number], ends: [from, to].map((at) => between(...item.ends, at)) };
}

// Each face is its corners and its outward direction. A beam hangs from its level, as it is built.
function facesOf(item, { section, ends }) {
  const { h, round } = section;
  const b = item.shape === "beam" ? Math.min(section.b, WIDEST_BEAM_MM) : section.b;
  const [start, end] = ends.map((at) => moved(at, item.top, item.shape === "beam" ? -h / 2e3 : 0));
  const along = start.map((value, axis) => (end[axis] - value) / distance(start, end));
  const across = cross(item.top, along);
  const corners = round
    ? Array.from({ length: 12 }, (_, n) => [Math.cos((n * Math.PI) / 6), Math.sin((n * Math.PI) / 6)])
    : [
        [1, 1],
        [-1, 1],
        [-1, -1],
        [1, -1],
      ];
  const ring = (at) =>
    corners.map(([u, v]) => moved(moved(at, across, (u * b) / 2e3), item.top, (v * h) / 2e3));
  const [first, last] = [ring(start), ring(end)];
  const sides = corners.map((corner, n) => {
    const next = (n + 1) % corners.length;
    const [u, v] = between(corner, corners[next], 0.5);
    return [[first[n], first[next], last[next], last[n]], moved(moved([0, 0, 0], across, u), item.top, v)];
  });
  return [...sides, [first, along.map((value) => -value)], [last, along]];
}

function paintSolid(faces, colour) {
  const seen = faces.filter(([, outward]) => dot(outward, lens.out) > 0.01);
  return seen.map(([corners, outward]) => {
    const patch = corners.map(project);
    const light = outward[2] > 0.5 || isElevation() ? 1 : 0.82 + 0.12 * dot(outward, lens.right);
    fill(patch, shaded(colour, light));
    stroke(patch, shaded(colour, 0.55), 0.5, true);
    return patch;
  });
}

function paintLine({ section, ends }, colour, leastWidth) {
  const width = Math.max(leastWidth, (lens.scale * Math.min(section.b, section.h)) / 1e3);
  pen.lineCap = "square";
  stroke(ends.map(project), colour, width);
  pen.lineCap = "butt";
}

function paintMember(item, isSolid) {
  const axis = item.ends.map(project);
  item.axis = axis;
  item.patches = [];
  for (const part of stretchesOf(item)) {
    const colour = choice.colour === "sections" ? sectionColour(part.number) : item.colour;
    if (isSolid) item.patches.push(...paintSolid((part.faces ??= facesOf(item, part)), colour));
    else paintLine(part, colour, item.prominence > 0 ? 2.5 : 1.3);
  }
  item.hinges?.forEach((isHinged, end) => {
    if (isHinged) disc(between(axis[end], axis[1 - end], 0.1), 3, "white");
  });
}

function paintFloor(item) {
  const patch = item.outline.map(project);
  item.patches = isElevation() ? [] : [patch];
  const alpha = pen.globalAlpha;
  pen.globalAlpha *= item.status === "unchecked" || choice.colour === "sections" ? 0.28 : 0.45;
  fill(patch, item.colour);
  pen.globalAlpha = alpha * 0.25 * item.loadShade;
  if (item.loadShade) fill(patch, LOAD_COLOUR);
  pen.globalAlpha = alpha;
  stroke(patch, item.cantilever ? INK : "#8b96a1", item.cantilever ? 1 : 0.5, true);
  if (!isPlan() && choice.level === "") return;
  const [low, high] = boundsOf([item]);
  const reach = 0.3 * Math.min(high[0] - low[0], high[1] - low[1]);
  if (item.span !== "y") paintSpanArrow(item.centre, [1, 0, 0], reach);
  if (item.span !== "x") paintSpanArrow(item.centre, [0, 1, 0], reach);
}

// The usual mark of a floor's direction: a line with half a head at each end.
function paintSpanArrow(centre, along, reach) {
  const across = [-along[1], along[0], 0];
  const tip = (sense) => moved(centre, along, sense * reach);
  const barb = (sense) => moved(moved(centre, along, sense * reach * 0.7), across, sense * reach * 0.14);
  stroke([barb(-1), tip(-1), tip(1), barb(1)].map(project), "#6b7783", 1);
}

// The corners of each support's symbol, in units of its size.
const SYMBOLS = {
  plan: "-1.5 -1.5, 1.5 -1.5, 1.5 1.5, -1.5 1.5",
  fixed: "-1.2 0, 1.2 0, 1.2 0.6, -1.2 0.6",
  spring: "0 0, 0.8 0.3, -0.8 0.8, 0.8 1.3, -1 1.7, 1 1.7",
  brace: "0 0, 1.4 -0.8, 1.4 0.8",
  pinned: "0 0, 0.9 1.3, -0.9 1.3",
  roller: "-1.1 1.8, 1.1 1.8",
};

function paintSupport(item) {
  const centre = project(item.at);
  const size = Math.min(Math.max(lens.scale * 0.4, 3), 10);
  const symbol = (name) => SYMBOLS[name].split(", ").map((corner) => moved(centre, corner.split(" "), size));
  item.axis = Array(2).fill(moved(centre, [0, 0.4], size));
  item.patches = [];
  if (isPlan()) stroke(symbol("plan"), "#8b96a1", 1, true);
  else if (item.held === "spring") stroke(symbol("spring"), item.colour, 1.5);
  else fill(symbol(item.held === "roller" ? "pinned" : item.held), item.colour);
  if (item.held === "roller" && !isPlan()) stroke(symbol("roller"), item.colour, 1.5);
}

function paintSpot(item) {
  const at = project(item.at);
  item.axis = [at, at];
  item.patches = [];
  disc(at, Math.min(Math.max(lens.scale * 0.16, 2), 6), item.colour, "white");
}

// Seen from above, whatever is higher hides what is lower, so the storeys are painted upwards.
function inPaintingOrder(items) {
  const layers = isPlan()
    ? ["support", "floor", "beam", "column", "spot"]
    : ["support", "column", "floor", "beam", "spot"];
  const heights = new Map(data.levels);
  for (const item of items) {
    const depth = dot(item.centre, lens.out);
    // A balcony is narrow, and the beam that it projects from would hide it.
    const layer = layers.indexOf(item.cantilever && !isPlan() ? "spot" : item.shape);
    const height = heights.get(item.level);
    item.order = isElevation() ? [Math.round(depth * 100), layer, depth] : [height, layer, depth];
  }
  const byOrder = (a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
  return items.sort((a, b) => a.prominence - b.prominence || byOrder(a.order, b.order));
}

function isOnScreen(item) {
  const points = item.points.map(project);
  const isPast = (axis, limit, sense) =>
    points.every((point) => sense * (point[axis] - limit) > 2 * lens.scale);
  return !(isPast(0, 0, -1) || isPast(1, 0, -1) || isPast(0, lens.width, 1) || isPast(1, lens.height, 1));
}

function paintItems(items, isMoving) {
  painted = inPaintingOrder(camera.zoom > 1 ? items.filter(isOnScreen) : items);
  const isSolid = painted.length <= (isMoving ? MOST_SOLIDS_WHILE_MOVING : MOST_SOLIDS);
  for (const item of painted) {
    pen.globalAlpha = item.matches ? 1 : FADED;
    if (item.ends) paintMember(item, isSolid);
    else if (item.shape === "support") paintSupport(item);
    else if (item.shape === "spot") paintSpot(item);
    else if (isSolid || WEAK.includes(item.status)) paintFloor(item);
    else item.patches = [];
  }
  pen.globalAlpha = 1;
  const selected = data.items[choice.selected];
  if (painted.includes(selected)) paintSelection(selected);
}

function paintSelection(item) {
  for (const patch of item.patches) stroke(patch, INK, 2, true);
  if (item.patches.length || !item.axis) return;
  if (distance(...item.axis) > 1) return stroke(item.axis, INK, 4);
  disc(item.axis[0], 10, "transparent");
}

function isInside([x, y], patch) {
  const turns = patch.map(([ax, ay], n) => {
    const [bx, by] = patch[(n + 1) % patch.length];
    return Math.sign((bx - ax) * (y - ay) - (by - ay) * (x - ax));
  });
  return Math.abs(sum(turns)) === patch.length;
}

function isNear(point, [a, b], pixels) {
  const part = sum(a.map((value, n) => (point[n] - value) * (b[n] - value))) / (distance(a, b) ** 2 || 1);
  return distance(point, between(a, b, Math.min(Math.max(part, 0), 1))) <= pixels;
}

// Floors are seen through, so a member behind one is picked before it.
function itemAt(point) {
  const front = painted.filter((item) => item.matches).reverse();
  const covers = (item) => item.patches.some((patch) => isInside(point, patch));
  return (
    front.find(
      (item) => item.axis && (covers(item) || (item.shape === "spot" && isNear(point, item.axis, 6))),
    ) ??
    front.find((item) => item.axis && isNear(point, item.axis, 6)) ??
    front.find(covers)
  );
}
