// Members, floors, supports and elements, painted from the back to the front.

const pen = canvas.getContext("2d");
const INK = "#1c2530";
const MOST_SOLIDS = 4000;
const MOST_SOLIDS_WHILE_MOVING = 700;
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

// Each face is its corners and its outward direction. A beam hangs from its level, as it is built.
function facesOf(item) {
  const { b, h, round } = item.section;
  const [start, end] = item.ends.map((at) => moved(at, item.top, item.shape === "beam" ? -h / 2e3 : 0));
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

function paintMember(item, isSolid) {
  const axis = item.ends.map(project);
  item.axis = axis;
  item.patches = [];
  if (isSolid) {
    item.faces ??= facesOf(item);
    for (const [corners, outward] of item.faces.filter(([, outward]) => dot(outward, lens.out) > 0.01)) {
      const patch = corners.map(project);
      const light = outward[2] > 0.5 || isElevation() ? 1 : 0.82 + 0.12 * dot(outward, lens.right);
      fill(patch, shaded(item.colour, light));
      stroke(patch, shaded(item.colour, 0.55), 0.5, true);
      item.patches.push(patch);
    }
  } else {
    pen.lineCap = "square";
    stroke(axis, item.colour, Math.max(1.3, (lens.scale * Math.min(item.section.b, item.section.h)) / 1e3));
    pen.lineCap = "butt";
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
  stroke(patch, "#8b96a1", 0.5, true);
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

function paintSupport(item) {
  const [x, y] = project(item.at);
  const size = Math.min(Math.max(lens.scale * 0.4, 3), 10);
  const at = (points) => points.map(([dx, dy]) => [x + dx * size, y + dy * size]);
  item.axis = at([
    [0, 0.4],
    [0, 0.4],
  ]);
  item.patches = [];
  if (isPlan())
    return stroke(
      at([
        [-1.5, -1.5],
        [1.5, -1.5],
        [1.5, 1.5],
        [-1.5, 1.5],
      ]),
      "#8b96a1",
      1,
      true,
    );
  if (item.held === "fixed")
    return fill(
      at([
        [-1.2, 0],
        [1.2, 0],
        [1.2, 0.6],
        [-1.2, 0.6],
      ]),
      item.colour,
    );
  if (item.held === "spring") {
    return stroke(
      at([
        [0, 0],
        [0.8, 0.3],
        [-0.8, 0.8],
        [0.8, 1.3],
        [-1, 1.7],
        [1, 1.7],
      ]),
      item.colour,
      1.5,
    );
  }
  if (item.held === "brace")
    return fill(
      at([
        [0, 0],
        [1.4, -0.8],
        [1.4, 0.8],
      ]),
      item.colour,
    );
  fill(
    at([
      [0, 0],
      [0.9, 1.3],
      [-0.9, 1.3],
    ]),
    item.colour,
  );
  if (item.held === "roller")
    stroke(
      at([
        [-1.1, 1.8],
        [1.1, 1.8],
      ]),
      item.colour,
      1.5,
    );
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
  // Of two elements at one point, the weaker is painted last.
  const weakness = (item) =>
    item.shape === "spot" ? -1e-3 * Object.keys(STATUS_COLOURS).indexOf(item.status) : 0;
  for (const item of items) {
    const depth = dot(item.centre, lens.out) + weakness(item);
    const layer = layers.indexOf(item.shape);
    const height = heights.get(item.level);
    item.order = isElevation() ? [Math.round(depth * 100), layer, depth] : [height, layer, depth];
  }
  return items.sort(({ order: a }, { order: b }) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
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
