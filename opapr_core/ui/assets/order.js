// A list to put in order by tapping, dragging, buttons or keyboard, with ties and with items that get no place.
// data: { id, draft, saved, items: [{ key, name, facts: [line] }], start: State, added: [key], words, focus }
// State: { tiers: [[key]], waiting: [key], unknown: [key], useless: [key] }. `waiting` items have no number yet.
// It reports { id, tiers, unknown } when the order is confirmed. Names only ever become text nodes.

const DOUBLE_CLICK = 600; // ms

const make = (tag, properties = {}, ...children) => {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
};

// The order itself. The first `placed` of `ranked` have a number, and `tied` holds those equal to the one above.
class Order {
  constructor({ tiers, waiting, unknown, useless }) {
    this.ranked = [...tiers.flat(), ...waiting];
    this.placed = tiers.flat().length;
    this.tied = new Set(tiers.flatMap((tier) => tier.slice(1)));
    this.out = { unknown: [...unknown], useless: [...useless] };
  }

  tiers(count = this.ranked.length) {
    const tiers = [];
    for (const key of this.ranked.slice(0, count)) this.tied.has(key) ? tiers.at(-1).push(key) : tiers.push([key]);
    return tiers;
  }

  get state() {
    return { tiers: this.tiers(this.placed), waiting: this.ranked.slice(this.placed), ...this.out };
  }

  // An item leaves its tie when it moves.
  lift(key) {
    const n = this.ranked.indexOf(key);
    if (!this.tied.delete(key)) this.tied.delete(this.ranked[n + 1]);
    this.ranked.splice(n, 1);
    if (n < this.placed) this.placed -= 1;
  }

  // Whoever moves an item among those with no number is sorting by hand, so then all are numbered as they stand.
  move(key, to) {
    const placed = Math.max(this.ranked.indexOf(key), to) < this.placed ? this.placed : this.ranked.length;
    this.lift(key);
    this.ranked.splice(to, 0, key);
    this.placed = placed;
  }

  // One step takes an item out of its own tie, or else past the whole of the next group.
  step(key, by) {
    const tiers = this.tiers();
    const n = tiers.findIndex((tier) => tier.includes(key));
    const isAlone = tiers[n]?.length === 1;
    if (n < 0 || (isAlone && !tiers[n + by])) return;
    const above = tiers.slice(0, n + (by > 0 ? 1 : 0) + (isAlone ? by : 0)).flat();
    this.move(key, above.filter((other) => other !== key).length);
  }

  // A tap gives the next number. On an item that has one, it takes back that number and those after it.
  tap(key) {
    const n = this.ranked.indexOf(key);
    if (n < 0) return;
    if (n >= this.placed) {
      this.lift(key);
      this.ranked.splice(this.placed++, 0, key);
    } else {
      this.placed = n;
      for (const other of this.ranked.slice(n)) this.tied.delete(other);
    }
  }

  tie(key) {
    const n = this.ranked.indexOf(key);
    if (n < 1) return;
    if (n >= this.placed) this.placed = this.ranked.length;
    if (!this.tied.delete(key)) this.tied.add(key);
  }

  reasonOut(key) {
    return Object.keys(this.out).find((reason) => this.out[reason].includes(key));
  }

  putBack(key) {
    const others = this.out[this.reasonOut(key)];
    this.ranked.push(...others.splice(others.indexOf(key), 1));
  }

  // Giving the same reason again puts the item back.
  leaveOut(key, reason) {
    const before = this.reasonOut(key);
    if (before) this.putBack(key);
    if (before === reason || this.ranked.length === 1) return;
    this.lift(key);
    this.out[reason].push(key);
  }
}

// An unsaved order survives a reload, a failed save, a visit to another list, and any edit of the list by the analyst.
// It is kept under the key `draft`, and lapses once another order is saved, which changes the digest `saved`.
// Where the browser blocks its storage, or that is full, the draft lasts until the page is reloaded.
const draftsInMemory = (window.opaprDrafts ??= new Map());

function readDraft(name) {
  if (draftsInMemory.has(name)) return draftsInMemory.get(name);
  try {
    return JSON.parse(localStorage.getItem(name));
  } catch {
    return null;
  }
}

// A draft of null removes it.
function writeDraft(name, draft) {
  try {
    if (draft) localStorage.setItem(name, JSON.stringify(draft));
    else localStorage.removeItem(name);
    draftsInMemory.delete(name);
  } catch {
    draftsInMemory.set(name, draft);
  }
}

function startingState(data) {
  const { saved, draft } = readDraft(data.draft) ?? {};
  if (saved !== data.saved) {
    writeDraft(data.draft, null);
    return data.start;
  }
  const keys = data.items.map(({ key }) => key);
  const remaining = (some) => some.filter((key) => keys.includes(key));
  const seen = Object.values(draft).flat(2);
  return {
    tiers: draft.tiers.map(remaining).filter((tier) => tier.length),
    waiting: [...remaining(draft.waiting), ...keys.filter((key) => !seen.includes(key))],
    unknown: remaining(draft.unknown),
    useless: remaining(draft.useless),
  };
}

function makeRow({ key, name, facts }, words, order, change) {
  const button = (text, label, act, className = "") =>
    make("button", { tabIndex: -1, className, ariaLabel: `${label}: ${name}`, onclick: () => change(key, act) }, text);
  const reasons = Object.entries(words.reasons).map(([reason, { choice, effect }]) => {
    const node = button(choice, choice, () => order.leaveOut(key, reason), reason);
    node.append(make("small", {}, effect));
    return node;
  });
  const number = make("b");
  const title = make("bdi", { className: "name" }, name);
  const lines = facts.map((fact) => make("small", {}, make("bdi", {}, fact)));
  const parts = {
    grip: make("span", { className: "grip" }, number),
    pick: make("button", { className: "pick" }, title, ...lines),
    arrows: make("span", { className: "arrows" },
      button("↑", words.up, () => order.step(key, -1)), button("↓", words.down, () => order.step(key, 1))),
    tie: button(words.tie, words.tieWithAbove, () => order.tie(key), "tie"),
    more: make("button", { tabIndex: -1, ariaLabel: `${words.more}: ${name}` }, words.more),
    back: button(words.putBack, words.putBack, () => order.putBack(key)),
    reasons: make("div", { className: "reasons" }, ...reasons),
  };
  const node = make("li", {}, ...Object.values(parts));
  const open = (isOpen) => { parts.more.ariaExpanded = String(node.classList.toggle("open", isOpen)); };
  parts.more.onclick = () => open(!node.classList.contains("open"));
  open(false);

  const draw = (place) => {
    const n = order.ranked.indexOf(key);
    const reason = order.reasonOut(key);
    const isTied = order.tied.has(key);
    const [up, down] = parts.arrows.children;
    number.textContent = place ?? "";
    parts.grip.hidden = parts.arrows.hidden = parts.tie.hidden = parts.more.hidden = Boolean(reason);
    parts.back.hidden = !reason;
    parts.tie.disabled = n === 0;
    parts.tie.ariaPressed = String(isTied);
    up.disabled = n === 0 && !order.tied.has(order.ranked[1]);
    down.disabled = n === order.ranked.length - 1 && !isTied;
    for (const choice of reasons) choice.disabled = order.ranked.length === 1;
    if (reason) open(false);
    node.classList.toggle("placed", Boolean(place));
    node.classList.toggle("tied", isTied);
    const where = place ? (isTied ? words.tiedPlace : words.place).replace("{place}", place) : words.noPlace;
    parts.pick.ariaLabel = [name, ...facts, reason ? words.reasons[reason].heading : where].join(", ");
  };
  return { node, pick: parts.pick, draw };
}

// What a key would type on a Latin keyboard, for one that types another script.
function latinKey({ key, code, shiftKey }) {
  if (!/^[^\p{Script=Latin} -~]$/u.test(key)) return undefined;
  return { KeyT: "T", Digit0: "0", Slash: shiftKey && "?" }[code];
}

function listen(key, rows, words, order, change) {
  const { node, pick } = rows.get(key);
  const isOwn = (event) => event.target === node || event.target.closest(".grip, .pick");
  let wasDragged = false;

  node.onclick = (event) => {
    const isByKey = event.detail === 0;
    if (isOwn(event) && (isByKey || !wasDragged) && !node.closest(".order").isEcho(event)) change(key, () => order.tap(key));
  };

  node.onkeydown = (event) => {
    const acts = { ArrowUp: () => order.step(key, -1), ArrowDown: () => order.step(key, 1), T: () => order.tie(key) };
    for (const [reason, { shortcut }] of Object.entries(words.reasons)) acts[shortcut] = () => order.leaveOut(key, reason);
    const act = acts[event.key] ?? acts[event.key.toUpperCase()] ?? acts[latinKey(event)];
    if (event.repeat && event.key === "Enter") event.preventDefault();
    if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    change(key, act);
  };

  node.onpointerdown = (start) => {
    wasDragged = false;
    if (start.button || !isOwn(start) || order.reasonOut(key)) return;
    if (start.pointerType === "touch" && !start.target.closest(".grip")) return; // elsewhere a finger scrolls the page
    const stop = new AbortController();
    const follow = ({ clientY }) => {
      wasDragged ||= Math.abs(clientY - start.clientY) > 12;
      if (!wasDragged) return;
      node.classList.add("dragged");
      const others = order.ranked.filter((other) => other !== key);
      const middles = others.map((other) => {
        const box = rows.get(other).node.getBoundingClientRect();
        return box.top + box.height / 2;
      });
      const to = middles.filter((middle) => middle < clientY + (middle > start.clientY ? 6 : -6)).length;
      const isInsideTie = order.tied.has(others[to]);
      if (to !== order.ranked.indexOf(key) && !isInsideTie) change(key, () => order.move(key, to));
    };
    const drop = () => { node.classList.remove("dragged"); stop.abort(); };
    addEventListener("pointermove", follow, stop);
    for (const end of ["pointerup", "pointercancel"]) addEventListener(end, drop, stop);
    pick.focus({ preventScroll: true });
  };
}

// A row that is being dragged stays in the page, since a row that is moved loses a finger's touch.
function arrange(parent, nodes) {
  const n = nodes.findIndex((node) => node.classList.contains("dragged"));
  if (n < 0) return parent.replaceChildren(...nodes);
  nodes[n].before(...nodes.slice(0, n));
  nodes[n].after(...nodes.slice(n + 1));
}

function build(root, data) {
  const { words } = data;
  const order = new Order(startingState(data));
  const list = make("ol");
  const sections = Object.entries(words.reasons).map(([reason, { heading, effect }]) =>
    [reason, make("section", { className: reason }, make("h3", {}, heading, make("small", {}, effect)), make("ul"))]);
  const spoken = make("div", { className: "opa-spoken", ariaLive: "polite" });
  const status = make("span", { className: "status" });
  const confirm = make("button", { className: "main" }, words.save);
  const again = make("button", {}, words.again);
  const insist = make("button", {}, words.insist);
  const doubt = make("div", { className: "doubt opa-notice opa-warning", role: "alert", hidden: true }, "", insist);
  root.replaceChildren(
    make("p", { className: "end" }, words.top), list, make("p", { className: "end" }, words.bottom),
    ...sections.map(([, section]) => section),
    make("div", { className: "actions" }, confirm, status, again), doubt, make("p", { className: "hint" }, words.keys), spoken,
  );

  const change = (key, act) => {
    act();
    writeDraft(data.draft, { saved: data.saved, draft: order.state });
    doubt.hidden = true;
    draw();
    rows.get(key).pick.focus({ preventScroll: !rows.get(key).node.contains(root.typedIn) });
    spoken.textContent = rows.get(key).pick.ariaLabel;
  };
  const rows = new Map(data.items.map((item) => [item.key, makeRow(item, words, order, change)]));
  const nodes = (keys) => keys.map((key) => rows.get(key).node);
  for (const key of rows.keys()) listen(key, rows, words, order, change);

  function draw() {
    const { tiers, waiting } = order.state;
    const places = new Map(tiers.flatMap((tier) => tier.map((key) => [key, order.ranked.indexOf(tier[0]) + 1])));
    for (const [key, row] of rows) row.draw(places.get(key));
    arrange(list, nodes(order.ranked));
    for (const [reason, section] of sections) {
      arrange(section.lastChild, nodes(order.out[reason]));
      section.hidden = !order.out[reason].length;
    }
    const isChanged = JSON.stringify(order.state) !== JSON.stringify(new Order(data.start).state);
    const unsaved = isChanged ? words.unsaved : "";
    status.textContent = waiting.length ? words.stillToTap[waiting.length - 1] : unsaved;
    again.hidden = !isChanged;
  }

  const send = () => root.report("order", { id: data.id, tiers: order.tiers(), unknown: order.out.unknown });
  confirm.onclick = (event) => {
    if (root.isEcho(event)) return;
    const { waiting } = order.state;
    const isLastByElimination = waiting.length === 1 && !data.added.includes(waiting[0]);
    if (!waiting.length || isLastByElimination) return send();
    doubt.firstChild.data = order.placed ? words.unfinished : words.untouched;
    doubt.hidden = false;
    doubt.scrollIntoView({ block: "nearest" });
  };
  insist.onclick = (event) => root.isEcho(event) || send();
  again.onclick = () => {
    writeDraft(data.draft, null);
    build(root, { ...data, focus: true });
  };
  draw();
  if (data.focus) {
    document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0);
    rows.get(order.ranked[0])?.pick.focus({ preventScroll: true });
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  let root = parentElement.querySelector(".order");
  if (root?.dataset.id !== data.id) { // a rerun must not redraw work in progress
    root?.remove();
    root = parentElement.appendChild(make("div", { className: "order" }));
    root.dataset.id = data.id;
    // The second half of a double click lands on whatever slid under the pointer, or on the next list.
    const shownAt = performance.now();
    let clickedAt = -Infinity;
    root.isEcho = ({ detail, timeStamp }) =>
      detail > 1 && (timeStamp - shownAt < DOUBLE_CLICK || timeStamp - clickedAt < DOUBLE_CLICK / 2);
    root.onclick = ({ timeStamp }) => { clickedAt = timeStamp; };
    // The page follows a row that the keyboard moves, but stays still under a finger.
    root.addEventListener("keydown", ({ target }) => { root.typedIn = target; }, true);
    root.addEventListener("pointerdown", () => { root.typedIn = null; }, true);
    build(root, data);
  }
  root.report = setTriggerValue;
}
