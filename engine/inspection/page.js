// Steps through a trace. Only the nodes that are in view are drawn, so a large tree stays quick.
const $ = id => document.getElementById(id);
const [about, ...steps] = JSON.parse($("data").textContent);
const pool = steps.flatMap(step => step.pool ?? []);
const SMALL_TREE = 70, GAP = 10, BOARD = 64, MOST_DETAILED = 400;
const SIGNS = {max: "▲ ", min: "▼ ", chance: "● ", plain: ""};

// The tree.

const nodes = [], rounds = new Map();
steps.forEach((step, when) => {
  for (const [id, above, label, role, round, board] of step.born ?? []) {
    const parent = nodes[above], depth = parent ? parent.depth + 1 : 0;
    const title = SIGNS[role] + (label.length > 22 ? label.slice(0, 21) + "…" : label);
    nodes[id] = {id, parent, depth, label, title, round, board, born: when, children: [], looks: [],
      width: Math.max(about.boards ? BOARD + 10 : 38, 8 * title.length + 14)};
    if (!rounds.has(round)) rounds.set(round, {roots: [], size: 0});
    (parent?.children ?? rounds.get(round).roots).push(nodes[id]);
    rounds.get(round).size++;
  }
  for (const [id, status, note] of step.looks ?? []) {
    nodes[id].looks.push({when, status, note});
    nodes[id].width = Math.max(nodes[id].width, 7.2 * note.length + 12);
  }
});
const HEIGHT = about.boards ? BOARD + 46 : 42, PITCH = HEIGHT + 44;

const now = {step: 0, folds: new Map(), unfoldsAll: false, picked: null, follows: true, timer: null,
  practises: false, right: 0, asked: 0, hasErred: false};
const camera = {x: 0, y: 0, scale: 1};
let shown = [], path = new Set();

const look = node => node.looks.findLast(each => each.when <= now.step);
const focus = () => nodes[steps[now.step].node];

function isUnfolded(node) {
  const usual = now.unfoldsAll || rounds.get(node.round).size <= SMALL_TREE || path.has(node);
  return now.folds.get(node) ?? usual;
}

// Subtrees are packed as closely as their outlines allow, and a parent stands over their middle.
function layOut() {
  path = new Set();
  for (let node = focus(); node; node = node.parent) path.add(node);
  const top = {children: rounds.get(focus()?.round)?.roots ?? [], width: 0, x: 0};
  const order = [top];
  for (const node of order) {
    node.present = node.children.filter(child => child.born <= now.step);
    node.below = node === top || isUnfolded(node) ? node.present : [];
    for (const child of node.below) order.push(child);
  }
  for (const node of order.toReversed()) {
    let outline = [];  // From the deepest level up: the left and the right edge.
    for (const child of node.below) {
      const own = child.outline, level = (list, n) => list[list.length - 1 - n];
      const common = Math.min(outline.length, own.length);
      let shift = -Infinity;
      for (let n = 0; n < common; n++) shift = Math.max(shift, level(outline, n)[1] - level(own, n)[0] + GAP);
      child.offset = shift = common ? shift : 0;
      for (const edges of own) { edges[0] += shift; edges[1] += shift; }
      for (let n = 0; n < common; n++) { level(own, n)[0] = level(outline, n)[0]; level(outline, n)[1] = level(own, n)[1]; }
      if (own.length > outline.length) outline = own;
    }
    const middle = node.below.length ? node.below.at(-1).offset / 2 : 0;
    for (const child of node.below) child.offset -= middle;
    if (middle) for (const edges of outline) { edges[0] -= middle; edges[1] -= middle; }
    outline.push([-node.width / 2, node.width / 2]);
    node.outline = outline;
  }
  for (const node of order) for (const child of node.below) { child.x = node.x + child.offset; child.y = child.depth * PITCH; }
  shown = order.slice(1);
}

// Drawing.

function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(tag === "svg" ? $("tree").namespaceURI : parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

function addBoard(parent, place, attributes) {
  const [viewBox, parts] = pool[place];
  add(parent, "svg", {viewBox, "text-anchor": "middle", fill: "currentColor", ...attributes})
    .innerHTML = parts.map(part => pool[part]).join("");
}

function aim() {
  if (!now.follows || !shown.length) return;
  const {width, height} = $("tree").getBoundingClientRect(), target = focus();
  const left = shown.reduce((least, node) => Math.min(least, node.x - node.width / 2), 0) - 20;
  const right = shown.reduce((most, node) => Math.max(most, node.x + node.width / 2), 0) + 20;
  const bottom = shown.at(-1).y + HEIGHT + 50;
  camera.scale = Math.max(0.62, Math.min(1.5, width / (right - left), height / bottom));
  const across = width / camera.scale, down = height / camera.scale;
  const within = (value, low, high) => Math.max(low, Math.min(value, high));
  camera.x = right - left <= across + 1 ? (left + right - across) / 2 : within(target.x - across / 2, left, right - across);
  camera.y = -20 + within(target.y + HEIGHT + PITCH + 50 - down, 0, Math.max(0, bottom - down));
}

function drawTree() {
  const {width, height} = $("tree").getBoundingClientRect(), view = $("view"), {x, y, scale} = camera;
  view.setAttribute("transform", `scale(${scale}) translate(${-x} ${-y})`);
  view.replaceChildren();
  const meets = (left, right, top, bottom) => right > x && left < x + width / scale && bottom > y && top < y + height / scale;
  const edges = {}, inView = shown.filter(node => meets(node.x - node.width / 2, node.x + node.width / 2, node.y, node.y + HEIGHT));
  for (const node of shown) {
    const {parent} = node;
    if (!parent || !meets(Math.min(node.x, parent.x) - 1, Math.max(node.x, parent.x) + 1, parent.y, node.y)) continue;
    const {status} = look(node), kind = path.has(node) && status !== "cut" && status !== "goal" ? "path" : status;
    (edges[kind] ??= []).push(`M${parent.x} ${parent.y + HEIGHT}C${parent.x} ${node.y - 12} ${node.x} ${node.y - 32} ${node.x} ${node.y}`);
  }
  for (const [kind, lines] of Object.entries(edges)) add(view, "path", {class: `edge ${kind}`, d: lines.join("")});
  if (inView.length > MOST_DETAILED) {
    add(view, "path", {opacity: .4, d: inView.map(node => `M${node.x - node.width / 2} ${node.y}h${node.width}v${HEIGHT}h${-node.width}z`).join("")});
  } else inView.forEach(node => drawNode(view, node));
}

function drawNode(view, node) {
  const {status, note} = look(node), isFocus = node === (now.picked ?? focus());
  const group = add(view, "g", {class: `node ${status}${isFocus ? " focus" : ""}`, "data-node": node.id, transform: `translate(${node.x} ${node.y})`});
  add(group, "rect", {x: -node.width / 2, width: node.width, height: HEIGHT, rx: 8});
  add(group, "text", {class: "label", y: note || about.boards ? 17 : 26}, node.title);
  if (node.board !== null && typeof pool[node.board] !== "string") addBoard(group, node.board, {x: -BOARD / 2, y: 23, width: BOARD, height: BOARD});
  add(group, "text", {class: "note", y: HEIGHT - 8}, note);
  if (node.present.length && !node.below.length) add(group, "text", {class: "more", y: HEIGHT + 13}, `+${node.present.length}`);
}

function drawSide() {
  const step = steps[now.step], place = now.picked?.board ?? step.board, board = pool[place];
  $("board").replaceChildren();
  if (typeof board === "string") add($("board"), "pre", {}, board);
  else if (board) {
    addBoard($("board"), place, {role: "img", "aria-label": "The position"});
    for (const note of board[2]) add($("board"), "p", {}, note);
  }
  $("tables").replaceChildren();
  const hidesCosts = now.practises && now.step < steps.length - 1;
  for (const each of new Set([...step.tables ?? [], ...hidesCosts ? [] : steps.at(-1).tables ?? []])) {
    const [title, heading, rows] = pool[each], table = add($("tables"), "table");
    add(table, "caption", {}, title);
    [heading, ...rows.map(row => pool[row])].forEach((cells, n) => {
      const row = cells.length && add(table, "tr");
      for (const cell of cells) add(row, n ? "td" : "th", {}, cell);
    });
  }
}

function draw() {
  layOut();
  drawSide();
  $("sentence").textContent = steps[now.step].text;
  $("slider").value = now.step;
  const score = now.practises ? ` · ${now.right} of ${now.asked} right` : "";
  $("place").textContent = `Step ${(now.step + 1).toLocaleString("en")} of ${steps.length.toLocaleString("en")}${score}`;
  $("run").textContent = now.timer ? "Pause" : "Run";
  $("next").disabled = now.step === steps.length - 1;
  $("next").title = question() ? "Show the answer" : "";
  $("last").disabled = $("slider").disabled = now.practises;
  drawQuestion();
  aim();
  drawTree();
}

// Practice: a step that has a question is shown only once that is answered.

const question = () => now.practises ? steps[now.step + 1]?.question : undefined;

function drawQuestion() {
  const form = $("quiz"), [text, , choices] = question() ?? [];
  form.replaceChildren();
  form.hidden = !text;
  if (!text) return;
  add(form, "strong", {}, text);
  for (const choice of choices) add(form, "button", {type: "button"}, choice).onclick = () => answer(choice);
  if (choices.length) return;
  add(form, "input", {id: "guess", inputmode: "decimal", autocomplete: "off", "aria-label": "Your answer"}).focus();
  add(form, "button", {}, "Check");
}

function answer(given) {
  const [, truth, choices] = question();
  const [above, below = 1] = given.replace("−", "-").replace(",", ".").split("/").map(part => part.trim() ? Number(part) : NaN);
  if (!choices.length && Number.isNaN(above / below)) return say("Type a number, such as 3, -0.5 or 2/3.", "wrong");
  const slack = Number.isInteger(truth) ? 1e-9 : 0.0051 * Math.min(1, 10 * Math.abs(truth));
  const isRight = choices.length ? given === truth : Math.abs(above / below - truth) <= slack;
  if (!isRight) {
    now.hasErred = true;
    return say(`No, not ${given}. Try again, or step on to see the answer.`, "wrong");
  }
  now.right += !now.hasErred;
  stepOn();
  say("Right.", "right");
}

function say(text, kind = "") {
  $("verdict").textContent = text;
  $("verdict").className = kind;
}

// Moving about.

function go(step) {
  Object.assign(now, {step: Math.max(0, Math.min(step, steps.length - 1)), picked: null, hasErred: false});
  for (let node = focus()?.parent; node; node = node.parent) if (now.folds.get(node) === false) now.folds.delete(node);
  if (now.step === steps.length - 1 || question()) pause();
  say("");
  draw();
}

function stepOn() {
  now.asked += Boolean(question());
  go(now.step + 1);
}

function pause() {
  clearInterval(now.timer);
  now.timer = null;
}

function run() {
  if (now.timer) pause();
  else if (!question()) {
    if (now.step === steps.length - 1) go(0);
    now.timer = setInterval(stepOn, Math.max(60, Math.min(700, 90000 / steps.length)));
  }
  draw();
}

function zoom(factor, x = $("tree").clientWidth / 2, y = $("tree").clientHeight / 2) {
  const scale = Math.max(0.002, Math.min(3, camera.scale * factor));
  camera.x += x / camera.scale - x / scale;
  camera.y += y / camera.scale - y / scale;
  [camera.scale, now.follows] = [scale, false];
  drawTree();
}

function toggle(id, name) {
  $(id).setAttribute("aria-pressed", now[name] = !now[name]);
  now.folds.clear();
}

function click(node) {
  if (question()?.[2].includes(node.label)) return answer(node.label);
  if (node.present.length) now.folds.set(node, !node.below.length);
  const before = node.x;
  [now.picked, now.follows] = [node, false];
  layOut();
  camera.x += node.x - before;
  draw();
}

const actions = {
  first: () => go(0), back: () => go(now.step - 1), next: stepOn, last: () => go(Infinity), run,
  smaller: () => zoom(1 / 1.4), larger: () => zoom(1.4),
  fit: () => { now.follows = true; draw(); },
  unfold: () => { toggle("unfold", "unfoldsAll"); actions.fit(); },
  practice: () => { toggle("practice", "practises"); now.right = now.asked = 0; go(now.practises && now.step === steps.length - 1 ? 0 : now.step); },
};
for (const [id, action] of Object.entries(actions)) $(id).onclick = action;
const KEYS = {Home: "first", ArrowLeft: "back", ArrowRight: "next", End: "last", " ": "run", "-": "smaller", "+": "larger", p: "practice", u: "unfold"};
onkeydown = event => {
  const isTaken = event.target.matches("input") || (event.key === " " && event.target.matches("button"));
  if (isTaken || event.ctrlKey || event.metaKey || event.altKey || !KEYS[event.key]) return;
  event.preventDefault();
  $(KEYS[event.key]).click();
};
$("slider").oninput = () => go(Number($("slider").value));
$("quiz").onsubmit = event => { event.preventDefault(); answer($("guess").value); };
$("tree").onwheel = event => { event.preventDefault(); zoom(Math.exp(-event.deltaY / 400), event.offsetX, event.offsetY); };
$("tree").onpointerdown = down => {
  const node = nodes[down.target.closest(".node")?.dataset.node], from = {...camera};
  let hasMoved = false;
  onpointermove = event => {
    const across = event.clientX - down.clientX, along = event.clientY - down.clientY;
    if (!(hasMoved ||= Math.hypot(across, along) > 5)) return;
    [camera.x, camera.y, now.follows] = [from.x - across / camera.scale, from.y - along / camera.scale, false];
    drawTree();
  };
  onpointerup = () => {
    onpointermove = onpointerup = null;
    if (node && !hasMoved) click(node);
  };
};
onresize = draw;

document.title = $("title").textContent = about.title;
$("slider").max = steps.length - 1;
$("practice").hidden = !steps.some(step => step.question);
$("side").hidden = !steps.some(step => step.tables || step.board !== undefined);
$("side").className = about.wide ? "wide" : "";
draw();
