// The key, the list and the sheet of the chosen member. Every name goes in as text, never as markup.

const MOST_LISTED = 150;
const MOST_IN_KEY = 24;
const MOST_UNSEEN = 6;
const TONES = {
  adequate: "good",
  inadequate: "bad",
  undetermined: "warning",
  doubted: "warning",
  unchecked: "muted",
};

function tag(name, properties = {}, ...children) {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children);
  return element;
}

// For our own symbols only, such as β_req.
function symbol(text) {
  return text.split(/_([a-z]+)/).map((part, n) => (n % 2 ? tag("sub", {}, part) : part));
}

function swatch(colour) {
  const element = tag("i", { className: "swatch" });
  element.style.background = colour;
  return element;
}

function keyEntries() {
  const items = drawable.filter((item) => item.inPart && item.shape !== "support");
  if (choice.colour === "sections") {
    const numbers = [...new Set(items.flatMap((item) => item.sections ?? []))];
    const title = ({ name, outline }) => `${name} (${outline})`;
    return numbers.map((number) => [sectionColour(number), title(data.sections[number])]);
  }
  const seen = new Set(items.filter(isColouredByStatus).map((item) => item.status));
  const statuses = Object.entries(STATUS_COLOURS).filter(([status]) => seen.has(status));
  const named = statuses.map(([status, colour]) => [colour, words[status]]);
  if (choice.colour === "result") return named;
  const steps = UTILISATIONS.map(([limit, colour], n) => [
    colour,
    Number.isFinite(limit) ? `≤ ${digits(limit)}` : `> ${digits(UTILISATIONS[n - 1][0])}`,
  ]);
  return [...steps, ...named];
}

// What the picture does not say of itself: that it is filtered, and which failures are not in it.
function keyRemarks() {
  const filters = [choice.onlyWeak && words.onlyWeak, choice.search.trim()].filter(Boolean);
  const weak = results ? data.items.filter((item) => WEAK.includes(item.status)) : [];
  const unseen = weak.filter((item) => !item.points.length).map((item) => item.id);
  const others = unseen.length > MOST_UNSEEN ? ` (+${unseen.length - MOST_UNSEEN})` : "";
  return [
    filters.length && tag("b", {}, `${words.filter}: ${filters.join(", ")}`),
    unseen.length && tag("b", {}, `${words.weakNotDrawn}: ${unseen.slice(0, MOST_UNSEEN).join(", ")}${others}`),
    choice.colour !== "sections" && unseen.length < weak.length && tag("span", {}, words.weakInFront),
  ].filter(Boolean);
}

function showKey() {
  const entries = keyEntries();
  const shown = entries.slice(0, MOST_IN_KEY).map(([colour, text]) => tag("span", {}, swatch(colour), text));
  if (entries.length > MOST_IN_KEY) shown.push(`+${entries.length - MOST_IN_KEY} ${words.more}`);
  // A print has no controls, so the key says which part it shows.
  const narrowed = [...root.querySelectorAll("select")].filter(
    (select) => ["level", "line", "situation", "loads"].includes(select.name) && select.value,
  );
  const part = narrowed.map((select) =>
    tag("b", {}, `${words[select.name]}: ${select.selectedOptions[0].text}`),
  );
  if (choice.colour === "utilisation") part.push(tag("b", {}, ...symbol(words.phase1)));
  root.querySelector(".key").replaceChildren(...part, ...shown, ...keyRemarks());
}

function showList() {
  const rank = (item) => (item.shape === "support" ? Infinity : (rankOf.get(item.id) ?? 1e9));
  const statuses = Object.keys(STATUS_COLOURS);
  const items = data.items.filter((item) => item.inPart && item.matches && item.shape !== "support");
  if (results)
    items.sort((a, b) => statuses.indexOf(a.status) - statuses.indexOf(b.status) || rank(a) - rank(b));
  const rows = items.slice(0, MOST_LISTED).map((item) => {
    const detail = results ? words[item.status] : (item.section?.name ?? "");
    const button = tag(
      "button",
      { type: "button", onclick: () => select(item) },
      swatch(item.colour),
      tag("b", {}, item.id),
    );
    button.append(` ${item.kind}`, tag("span", {}, detail));
    return button;
  });
  if (items.length > MOST_LISTED)
    rows.push(tag("p", { className: "footnote" }, `+${items.length - MOST_LISTED} ${words.more}`));
  root.querySelector(".list").replaceChildren(...rows);
}

// Bars are at their depths and to scale. Across the width they are spread evenly.
function sketch(section) {
  const element = tag("canvas", { width: 240, height: 240, className: "sketch" });
  const pencil = element.getContext("2d");
  const scale = 230 / Math.max(section.h, ...section.strips.map(([width]) => width));
  pencil.setTransform(scale, 0, 0, scale, 120, 120 - (scale * section.h) / 2);
  const circle = (x, y, radius) => {
    pencil.beginPath();
    pencil.arc(x, y, radius, 0, 2 * Math.PI);
    pencil.fill();
  };
  pencil.fillStyle = "#d3d9df";
  if (section.round) circle(0, section.h / 2, section.h / 2);
  else
    for (const [width, top, bottom] of section.strips) pencil.fillRect(-width / 2, top, width, bottom - top);
  pencil.fillStyle = INK;
  for (const [depth, diameters] of section.layers) {
    const reach = Math.max(section.b / 2 - 40, section.b / 4);
    if (!diameters.length && depth !== null) pencil.fillRect(-reach, depth - 2 / scale, 2 * reach, 4 / scale);
    diameters.forEach((diameter, n) => {
      const angle = (2 * Math.PI * n) / diameters.length;
      const across = diameters.length > 1 ? reach * ((2 * n) / (diameters.length - 1) - 1) : 0;
      const [x, y] =
        depth === null ? [reach * Math.sin(angle), section.h / 2 + reach * Math.cos(angle)] : [across, depth];
      circle(x, y, Math.max(diameter / 2, 3.5 / scale));
    });
  }
  return element;
}

function factsTable(pairs) {
  const rows = pairs
    .filter(([, value]) => value)
    .map(([label, value]) => tag("tr", {}, tag("th", {}, label), tag("td", {}, value)));
  return tag("table", { className: "facts" }, ...rows);
}

function areaOf(outline) {
  return Math.abs(sum(outline.map(([x, y], n) => x * outline.at(n - 1)[1] - y * outline.at(n - 1)[0]))) / 2;
}

// Bars' depths are measured from the top face, so a column that is turned about has them on the other side.
function facing([x, y]) {
  if (Math.abs(x * y) > 1e-3) return `${digits((Math.atan2(y, x) * 180) / Math.PI, 0)}°`;
  return (x + y > 0 ? "+" : "−") + (Math.abs(x) > Math.abs(y) ? "x" : "y");
}

function factsOf(item) {
  const height = new Map(data.levels).get(item.level);
  const extent = ([, from, to]) =>
    from > 0 || to < distance(...item.ends) - 1e-3 ? `, ${digits(from)}–${digits(to)} m` : "";
  const sense = (towards) => (!towards || towards[2] ? "" : `, ${words[towards[0] ? "x" : "y"]}`);
  const pointLoads = item.ends ? data.pointLoads.filter((load) => load.on === item.id) : [];
  return [
    [
      words.level,
      height !== undefined && item.shape !== "support" && `${item.level} (${digits(height, 2)} m)`,
    ],
    [words.length, item.ends && `${digits(distance(...item.ends), 2)} m`],
    [words.topFace, item.shape === "column" && facing(item.top)],
    [words.area, item.outline && `${digits(areaOf(item.outline), 2)} m²`],
    [words.spans, item.span && words[item.span] + (item.cantilever ? `, ${words.cantilever}` : "")],
    [words.hinges, [words.start, words.end].filter((_, end) => item.hinges?.[end]).join(", ")],
    [words.zone, item.shape !== "support" && zoneOf.get(item.id)],
    [words.section, item.description],
    ...(item.loads ?? []).map((load) => [load[0], lineLoadWords(load) + sense(load[5]) + extent(load)]),
    ...pointLoads.map((load) => [load.name, pointLoadWords(load) + sense(load.towards)]),
    ...(item.areaLoads ?? []).map(([name, value]) => [name, `${digits(value)} kN/m²`]),
    ...(item.edgeLoads ?? []).map(([name, value]) => [name, `${digits(value)} kN/m ${words.edge}`]),
  ];
}

function sectionsOf(item) {
  return [...new Set(item.sections ?? [])].map((number) => {
    const section = data.sections[number];
    const places = [words.start, words.span, words.end].filter((_, n) => item.sections[n] === number);
    const facts = factsTable([
      [
        words.section,
        `${section.name}: ${section.outline} mm${places.length < 3 ? ` (${places.join(", ")})` : ""}`,
      ],
      [words.bars, section.bars],
      [words.stirrups, section.stirrups],
      [words.materials, section.materials],
    ]);
    return tag("div", { className: "section" }, sketch(section), facts);
  });
}

function betaWords(beta, decimals) {
  return Math.abs(beta) >= results.betaBound
    ? `${beta > 0 ? "> " : "< −"}${results.betaBound}`
    : digits(beta, decimals);
}

function checksTable(rows) {
  const count = [1, 2, 4][results.lastPhase - 1];
  const titles = [words.phase1, words.phase2, words.beta, words.required].slice(0, count);
  const numbers = titles.map((title) => tag("th", { className: "n" }, ...symbol(title)));
  const header = tag(
    "tr",
    {},
    tag("th", {}, words.check),
    tag("th", {}, words.situation),
    ...numbers,
    tag("th", {}, words.verdict),
  );
  const body = rows.map(([place, mode, situation, first, second, beta, required, verdict]) => {
    const decimals = beta < required ? decimalsApart(beta, required) : 2;
    const figures = [
      ratioWords(first),
      ratioWords(second),
      betaWords(beta, decimals),
      digits(required, decimals),
    ];
    const status = results.verdicts[verdict];
    return tag(
      "tr",
      {},
      tag("td", {}, [results.places[place], results.modes[mode]].filter(Boolean).join(", ")),
      tag("td", {}, results.situations[situation][1]),
      ...figures.slice(0, count).map((figure) => tag("td", { className: "n" }, figure)),
      tag("td", { className: TONES[status] }, words[status]),
    );
  });
  return tag(
    "div",
    { className: "scroll" },
    tag("table", { className: "checks" }, tag("thead", {}, header), tag("tbody", {}, ...body)),
  );
}

function showSheet() {
  const item = data.items[choice.selected];
  const sheet = root.querySelector(".chosen");
  if (!item)
    return sheet.replaceChildren(
      tag("p", { className: "muted" }, drawable.length ? words.help : words.nothingDrawn),
    );
  const rows = checksShown(item);
  sheet.replaceChildren(
    tag("h4", {}, `${item.id} · ${item.kind}`),
    ...(item.points.length ? [] : [tag("p", { className: "muted" }, words.notDrawn)]),
    ...doubtsShown(item).map((doubt) => tag("p", { className: "note warning" }, doubt.words)),
    ...(rows.length ? [checksTable(rows)] : []),
    factsTable(factsOf(item)),
    ...sectionsOf(item),
  );
}
