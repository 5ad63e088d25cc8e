// A parallel projection, seen from above or from the side. z is up.

const canvas = root.querySelector("canvas");
const VIEWS = { space: [-0.55, 0.42], plan: [0, Math.PI / 2], front: [0, 0], side: [Math.PI / 2, 0] };
const MARGIN_PX = 62;
const camera = { yaw: 0, pitch: 0, zoom: 1, shift: [0, 0] };
const lens = { width: 0, height: 0, scale: 1, origin: [0, 0], right: null, up: null, out: null };

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const moved = (point, towards, by) => point.map((value, axis) => value + by * towards[axis]);
const between = (a, b, part) => a.map((value, axis) => value + part * (b[axis] - value));
const distance = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]));
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const isPlan = () => camera.pitch > Math.PI / 2 - 0.02;
const isElevation = () => camera.pitch < 0.02;

function lookFrom(view) {
  [camera.yaw, camera.pitch] = VIEWS[view];
  fit();
}

function fit() {
  camera.zoom = 1;
  camera.shift = [0, 0];
}

function boundsOf(items) {
  const [low, high] = [Array(3).fill(Infinity), Array(3).fill(-Infinity)];
  for (const point of items.flatMap((item) => item.points)) {
    point.forEach((value, axis) => {
      low[axis] = Math.min(low[axis], value);
      high[axis] = Math.max(high[axis], value);
    });
  }
  return [low, high];
}

function focusOn([low, high]) {
  const { yaw, pitch } = camera;
  lens.right = [Math.cos(yaw), Math.sin(yaw), 0];
  lens.out = [Math.sin(yaw) * Math.cos(pitch), -Math.cos(yaw) * Math.cos(pitch), Math.sin(pitch)];
  lens.up = cross(lens.out, lens.right);
  const extent = (axis) => Math.max(sum(low.map((value, n) => (high[n] - value) * Math.abs(axis[n]))), 1);
  const room = [lens.width, lens.height].map((size) => Math.max(size - 2 * MARGIN_PX, 40));
  lens.scale = camera.zoom * Math.min(room[0] / extent(lens.right), room[1] / extent(lens.up));
  const middle = between(low, high, 0.5);
  lens.origin = [
    lens.width / 2 + camera.shift[0] - lens.scale * dot(middle, lens.right),
    lens.height / 2 + camera.shift[1] + lens.scale * dot(middle, lens.up),
  ];
}

function project(point) {
  return [
    lens.origin[0] + lens.scale * dot(point, lens.right),
    lens.origin[1] - lens.scale * dot(point, lens.up),
  ];
}

// The point of the drawing under `at` stays there.
function zoomBy(factor, at = [lens.width / 2, lens.height / 2]) {
  const change = Math.min(Math.max(camera.zoom * factor, 0.3), 200) / camera.zoom;
  const centre = [lens.width / 2, lens.height / 2];
  camera.shift = camera.shift.map((shift, n) => (shift + centre[n] - at[n]) * change + at[n] - centre[n]);
  camera.zoom *= change;
}

function turnBy(dx, dy) {
  camera.yaw -= dx / 130;
  camera.pitch = Math.min(Math.max(camera.pitch + dy / 130, 0), Math.PI / 2);
}
