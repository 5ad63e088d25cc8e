// The data of the page, and what the reader has chosen to see of it.

const root = document.querySelector(".explorer");
const data = JSON.parse(root.querySelector("script[type='application/json']").textContent);
const { words, results } = data;

const STATUS_COLOURS = {
  inadequate: "#b3261e",
  undetermined: "#8a63b0",
  doubted: "#e69f00",
  adequate: "#8fb9da",
  unchecked: "#c9ced3",
};
const WEAK = ["inadequate", "undetermined", "doubted"];
const UTILISATIONS = [
  [0.8, "#8fb9da"],
  [1, "#2f6ba3"],
  [1.25, "#e0662f"],
  [Infinity, "#b3261e"],
];
const SECTION_COLOURS = [
  "#56a5dc",
  "#e69f00",
  "#2e9c76",
  "#c679a5",
  "#d55e00",
  "#3d6aa6",
  "#b5b03c",
  "#8a63b0",
  "#9c6b4a",
  "#5fc2c2",
  "#e58c8c",
  "#6f7d8a",
];
const LOAD_COLOUR = "#a33a00";
const FLOOR_COLOUR = "#aab4be";

const choice = {
  level: "",
  line: "",
  colour: results ? "result" : "sections",
  labels: "unlabelled",
  loads: "",
  situation: "",
  onlyWeak: false,
  search: "",
  selected: null,
};

// Names are the user's, and may be "constructor" or "__proto__": they are keys of maps, never of objects.
const checksOf = new Map(results?.checks ?? []);
const zoneOf = new Map(data.zones.flatMap(([zone, ids]) => ids.map((id) => [id, zone])));
const doubtsOf = new Map();
for (const doubt of results?.doubts ?? []) {
  for (const id of doubt.members) doubtsOf.set(id, [...(doubtsOf.get(id) ?? []), doubt]);
}
const rankOf = new Map([...checksOf.keys()].map((id, rank) => [id, rank]));

for (const item of data.items) {
  item.points = item.ends ?? item.outline ?? (item.at ? [item.at] : []);
  item.centre = [0, 1, 2].map((axis) => sum(item.points.map((point) => point[axis])) / item.points.length);
  item.section = item.sections && data.sections[item.sections[1]];
}
const drawable = data.items.filter((item) => item.points.length);

function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

function digits(value, decimals) {
  if (value === null) return "—";
  const number = Number(value);
  if (!Number.isFinite(number)) return number > 0 ? "∞" : "−∞";
  const text = decimals === undefined ? String(Number(number.toFixed(3))) : number.toFixed(decimals);
  return text.replace(".", data.decimal).replace("-", "−");
}

// A value that differs from its limit must not read as equal to it.
function decimalsApart(value, limit) {
  if (value === null || limit === null || value === limit) return 2;
  return [2, 3].find((count) => Number(value).toFixed(count) !== Number(limit).toFixed(count)) ?? 4;
}

function ratioWords(value) {
  return digits(value, value > 1 ? decimalsApart(value, 1) : 2);
}

function checksShown(item) {
  const rows = item.shape === "support" ? [] : (checksOf.get(item.id) ?? []);
  return choice.situation === "" ? rows : rows.filter((row) => row[2] === Number(choice.situation));
}

function doubtsShown(item) {
  const kind = results?.situations[choice.situation]?.[0];
  const doubts = item.shape === "support" ? [] : (doubtsOf.get(item.id) ?? []);
  return doubts.filter((doubt) => !kind || doubt.situation === kind);
}

function judge(item) {
  const rows = checksShown(item);
  item.utilisation = rows.length ? Math.max(...rows.map((row) => Number(row[3] ?? NaN))) : null;
  item.status = rows.length ? results.verdicts[Math.min(...rows.map((row) => row[7]))] : "unchecked";
  if (item.status === "adequate" && doubtsShown(item).length) item.status = "doubted";
}

// Past the palette, each further section takes a hue far from the last ones, so that no two share a colour.
function sectionColour(number) {
  if (number < SECTION_COLOURS.length) return SECTION_COLOURS[number];
  const [hue, light] = [number * 2.4, [110, 150, 185][number % 3]];
  const parts = [0, 2.1, 4.2].map((shift) => Math.round(light + 65 * Math.cos(hue + shift)));
  return `#${parts.map((part) => part.toString(16).padStart(2, "0")).join("")}`;
}

function colourOf(item) {
  if (item.shape === "support") return "#3c4753";
  if (choice.colour === "sections") return item.sections ? sectionColour(item.sections[1]) : FLOOR_COLOUR;
  if (isColouredByStatus(item)) return STATUS_COLOURS[item.status];
  return UTILISATIONS.find(([limit]) => item.utilisation <= limit)[1];
}

// A low utilisation must not give the colour of a pass to a member that fails later, or is in doubt.
function isColouredByStatus(item) {
  if (choice.colour === "result" || item.utilisation === null || Number.isNaN(item.utilisation)) return true;
  return WEAK.includes(item.status) && item.utilisation <= 1;
}

// Greater is painted later: what is sought hides what is faded, and nothing that passes hides a failure.
function prominenceOf(item) {
  if (!item.matches) return -1;
  if (choice.colour === "sections") return 0;
  if (WEAK.includes(item.status)) return WEAK.length - WEAK.indexOf(item.status);
  return choice.colour === "utilisation" && item.utilisation > 1 ? 0.5 : 0;
}

function isOnLine(points) {
  if (choice.line === "") return true;
  const [, axis, position] = data.grid[choice.line];
  // A point moved off the grid still belongs to the line that it is nearest to.
  const others = data.grid.filter((line) => line[1] === axis).map((line) => line[2]);
  const isNearest = (at) => others.every((other) => Math.abs(at - position) <= Math.abs(at - other));
  return points.every((point) => isNearest(point[axis]));
}

function isInPart(level, points) {
  return (choice.level === "" || level === Number(choice.level)) && points.length > 0 && isOnLine(points);
}

function matches(item) {
  if (choice.onlyWeak && !WEAK.includes(item.status)) return false;
  const names = [item.id, ...(item.sections ?? []).map((number) => data.sections[number].name)];
  return names.some((name) => name.toLowerCase().includes(choice.search.trim().toLowerCase()));
}

function chosenLoad(loads) {
  return loads?.find(([name]) => name === choice.loads)?.[1] ?? 0;
}

// What is outside the chosen level or line is left out; what fails the other filters is only faded.
function applyChoice() {
  const isWhole = choice.level === "" && choice.line === "";
  const heaviest = data.items.reduce((most, item) => Math.max(most, Math.abs(chosenLoad(item.areaLoads))), 0);
  for (const item of data.items) {
    judge(item);
    item.loadShade = Math.abs(chosenLoad(item.areaLoads)) / (heaviest || 1);
    item.colour = colourOf(item);
    item.inPart = isWhole || isInPart(item.level, item.points);
    item.matches = matches(item);
    item.prominence = prominenceOf(item);
  }
}

function loadNames() {
  const lists = data.items.flatMap((item) => [item.loads, item.areaLoads, item.edgeLoads]);
  const names = lists.flatMap((loads) => (loads ?? []).map(([name]) => name));
  return [...new Set([...names, ...data.pointLoads.map((load) => load.name)])];
}
