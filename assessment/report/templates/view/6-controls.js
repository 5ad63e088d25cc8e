// The controls, the pointer and the keys, and the start of the page.

const CLICK_PX = 4;
const SETTLE_MS = 150;
const WATCH_MS = 700;
const KEPT = `fiable view ${location.pathname}`;
let frameAsked = false;
let settling;

function refresh() {
  applyChoice();
  paint();
  showKey();
  showList();
  showSheet();
}

function select(item) {
  choice.selected = item ? data.items.indexOf(item) : null;
  paint();
  showSheet();
}

// A large building moves as lines, and takes its shapes again once the hand rests.
function repaintMoving() {
  clearTimeout(settling);
  settling = setTimeout(paint, SETTLE_MS);
  if (frameAsked) return;
  frameAsked = true;
  requestAnimationFrame(() => {
    frameAsked = false;
    paint(true);
  });
}

function wholeView() {
  const [low, high] = boundsOf(drawable);
  return high[1] === low[1] ? "front" : high[0] === low[0] ? "side" : "space";
}

// One level is best read in plan, and one line from the side, with names.
function followPart(name) {
  const [other, isOne] = [name === "level" ? "line" : "level", choice[name] !== ""];
  if (isOne) choice[other] = "";
  if (isOne && choice.labels === "unlabelled") choice.labels = "names";
  if (!isOne && choice.labels === "names") choice.labels = "unlabelled";
  if (!isOne) lookFrom(wholeView());
  else if (name === "line") lookFrom(data.grid[choice.line][1] ? "front" : "side");
  else lookFrom(wholeView() === "space" ? "plan" : wholeView());
  for (const select of root.querySelectorAll("select")) select.value = choice[select.name];
}

function menu(name, options) {
  const select = tag("select", { name }, ...options.map(([value, text]) => tag("option", { value }, text)));
  select.value = choice[name];
  // A level or a load that was chosen before the file changed may be gone.
  if (select.selectedIndex < 0) select.selectedIndex = 0;
  choice[name] = select.value;
  select.onchange = () => {
    choice[name] = select.value;
    if (name === "level" || name === "line") followPart(name);
    refresh();
  };
  return options.length > 1 ? [tag("label", {}, `${words[name]} `, select)] : [];
}

function button(name, text, act) {
  const onclick = () => {
    act();
    paint();
  };
  return tag("button", { type: "button", name, title: words[name], onclick }, text);
}

function showControls() {
  const named = (...keys) => keys.map((key) => [key, words[key]]);
  const all = ["", words.all];
  const views = Object.keys(VIEWS).map((view) => button(view, words[view], () => lookFrom(view)));
  const zooms = [
    button("zoomIn", "+", () => zoomBy(1.4)),
    button("zoomOut", "−", () => zoomBy(1 / 1.4)),
    button("fit", words.fit, fit),
  ];
  const onlyWeak = tag("input", { type: "checkbox", name: "onlyWeak", checked: choice.onlyWeak });
  onlyWeak.onchange = () => {
    choice.onlyWeak = onlyWeak.checked;
    refresh();
  };
  root
    .querySelector(".controls")
    .replaceChildren(
      tag("span", {}, ...views),
      tag("span", {}, ...zooms),
      ...menu("level", [all, ...data.levels.map(([level, z]) => [level, `${level} (${digits(z, 2)} m)`])]),
      ...menu("line", [all, ...data.grid.map(([name], n) => [n, name])]),
      ...menu("colour", results ? named("result", "utilisation", "sections") : named("sections")),
      ...menu("labels", named("unlabelled", "names", "sections", ...(results ? ["utilisation"] : []))),
      ...menu("loads", [["", words.none], ...loadNames().map((name) => [name, name])]),
      ...(results?.situations.length > 1
        ? menu("situation", [all, ...results.situations.map(([, name], n) => [n, name])])
        : []),
      ...(results ? [tag("label", {}, onlyWeak, ` ${words.onlyWeak}`)] : []),
    );
  const search = root.querySelector("input[type=search]");
  Object.assign(search, { placeholder: words.search, ariaLabel: words.search, value: choice.search });
  search.oninput = () => {
    choice.search = search.value;
    refresh();
  };
}

function followPointer() {
  let pressed = null;
  const pointOf = (event) => [event.offsetX, event.offsetY];
  canvas.onpointerdown = (event) => {
    pressed = { last: pointOf(event), travelled: 0 };
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!pressed) return;
    const step = pointOf(event).map((value, n) => value - pressed.last[n]);
    pressed = { last: pointOf(event), travelled: pressed.travelled + Math.hypot(...step) };
    if (pressed.travelled < CLICK_PX) return;
    if (event.shiftKey || event.buttons > 1) camera.shift = moved(camera.shift, step, 1);
    else turnBy(...step);
    repaintMoving();
  };
  canvas.onpointerup = (event) => {
    if (pressed?.travelled < CLICK_PX) select(itemAt(pointOf(event)));
    pressed = null;
  };
  canvas.onpointercancel = () => (pressed = null);
  canvas.oncontextmenu = (event) => event.preventDefault();
  // The bare wheel is left to scroll the page.
  const zoom = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(Math.exp(-Math.max(Math.min(event.deltaY, 30), -30) / 150), pointOf(event));
    repaintMoving();
  };
  canvas.addEventListener("wheel", zoom, { passive: false });
  canvas.onkeydown = (event) => {
    const step = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] }[
      event.key
    ];
    if (!step) return;
    event.preventDefault();
    if (event.shiftKey) camera.shift = moved(camera.shift, step, 2);
    else turnBy(...step);
    repaintMoving();
  };
}

// A page opened from a file may not fetch, but it may run a script: `--watch` rewrites one beside it.
function watch({ beacon, stamp }) {
  const kept = JSON.parse(sessionStorage.getItem(KEPT));
  if (kept) {
    Object.assign(camera, kept.camera);
    const selected = data.items.findIndex(({ id, shape }) => id === kept.id && shape === kept.shape);
    Object.assign(choice, kept.choice, { selected: selected < 0 ? null : selected });
  }
  window.fiableDrew = (latest, error) => {
    const notice = root.querySelector(".stale");
    notice.hidden = !error;
    notice.textContent = error ? `${drawable.length ? words.stale : ""}\n${error}`.trim() : "";
    if (latest === stamp) return;
    const { id, shape } = data.items[choice.selected] ?? {};
    sessionStorage.setItem(KEPT, JSON.stringify({ camera, choice, id, shape }));
    location.reload();
  };
  setInterval(() => {
    const script = tag("script", { src: `${beacon}?${Date.now()}` });
    script.onload = script.onerror = () => script.remove();
    document.head.append(script);
  }, WATCH_MS);
}

root.hidden = false;
root.classList.toggle("bare", !drawable.length);
if (drawable.length) lookFrom(wholeView());
if (!results && wholeView() !== "space") choice.labels = "names";
if (data.watch) watch(data.watch);
root.querySelector(".remarks").textContent = data.remarks.join(" ");
showControls();
followPointer();
refresh();
new ResizeObserver(() => canvas.clientWidth !== lens.width && paint()).observe(canvas);
