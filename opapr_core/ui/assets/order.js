// A list to put in order by dragging, by buttons or by keyboard, with ties and items left out.
// data: { id, tiers: [[name]], out: [name], about: [[name, text]], words: {...}, saved, focus }
// It reports { id, tiers } once, when the order is confirmed. Names only ever become text nodes.

const make = (tag, properties = {}, ...children) => {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
};

export default function ({ data, parentElement, setTriggerValue }) {
  let root = parentElement.querySelector(".order");
  if (root) root.report = setTriggerValue;
  if (root?.dataset.id === data.id) return; // a rerun must not undo work in progress
  root?.remove();
  root = parentElement.appendChild(make("div", { className: "order", report: setTriggerValue }));
  root.dataset.id = data.id;

  const about = new Map(data.about);
  // An unsaved order survives a reload, and a visit to another list.
  const draftKey = `opapr order ${data.id}`;
  const draft = JSON.parse(sessionStorage.getItem(draftKey));
  const ranked = (draft ?? data).tiers.flatMap((tier) => tier.map((name, n) => ({ name, tied: n > 0 })));
  const out = (draft ?? data).out.map((name) => ({ name, tied: false }));
  const shownAt = performance.now();
  let touched = data.saved || Boolean(draft);
  const tiersNow = () => {
    const tiers = [];
    for (const { name, tied } of ranked) tied ? tiers.at(-1).push(name) : tiers.push([name]);
    return tiers;
  };

  const list = make("ol");
  const outList = make("ul");
  const outTitle = make("p", { className: "end" }, data.words.out);
  const spoken = make("div", { className: "spoken", ariaLive: "polite" });
  const confirm = make("button", { className: "main" }, "Save this order");
  const insist = make("button", {}, "Yes, this order is my opinion");
  const doubt = make("div", { className: "doubt", role: "alert", hidden: true }, data.words.doubt, insist);
  root.append(
    make("p", { className: "end" }, data.words.top), list, make("p", { className: "end" }, data.words.bottom),
    outTitle, outList,
    make("p", { className: "hint" }, "Keyboard: Tab to an item. ↑ and ↓ move it, T ties it with the one above, S skips it."),
    make("div", { className: "actions" }, confirm, doubt), spoken,
  );

  // An item leaves its tie when it moves, and never lands inside another.
  const lift = (item) => {
    const n = ranked.indexOf(item);
    if (!item.tied && ranked[n + 1]) ranked[n + 1].tied = false;
    ranked.splice(n, 1);
    item.tied = false;
  };
  const move = (item, to) => {
    lift(item);
    ranked.splice(to, 0, item);
  };
  // One step takes an item out of its own tie, or else past the whole of the next group.
  const step = (item, by) => {
    const tiers = tiersNow();
    const n = tiers.findIndex((tier) => tier.includes(item.name));
    const isAlone = tiers[n]?.length === 1;
    if (n < 0 || (isAlone && !tiers[n + by])) return;
    const above = tiers.slice(0, n + (by > 0) + (isAlone ? by : 0)).flat();
    move(item, above.filter((name) => name !== item.name).length);
  };
  const acts = {
    up: (item) => step(item, -1),
    down: (item) => step(item, 1),
    tie: (item) => { if (ranked.indexOf(item) > 0) item.tied = !item.tied; },
    skip: (item) => {
      if (out.includes(item)) ranked.push(...out.splice(out.indexOf(item), 1));
      else if (ranked.length > 1) { lift(item); out.push(item); }
    },
  };
  const keys = { ArrowUp: "up", ArrowDown: "down", t: "tie", T: "tie", s: "skip", S: "skip" };

  const changed = (item) => {
    touched = true;
    sessionStorage.setItem(draftKey, JSON.stringify({ tiers: tiersNow(), out: out.map(({ name }) => name) }));
    doubt.hidden = true;
    draw();
    item.row.focus();
    spoken.textContent = item.row.ariaLabel;
  };

  const drag = (item, start) => {
    const onGrip = start.target.closest(".grip");
    if (start.button || start.target.closest("button") || out.includes(item)) return;
    if (start.pointerType === "touch" && !onGrip) return; // a finger elsewhere on the row scrolls the page
    start.preventDefault();
    item.row.classList.add("dragged");
    item.row.focus();
    const stop = new AbortController();
    const follow = ({ clientY }) => {
      const others = ranked.filter((other) => other !== item);
      const middles = others.map(({ row }) => {
        const box = row.getBoundingClientRect();
        return box.top + box.height / 2;
      });
      const to = middles.filter((middle) => middle < clientY + (middle > start.clientY ? 6 : -6)).length;
      if (to !== ranked.indexOf(item) && !others[to]?.tied) { move(item, to); changed(item); }
    };
    const drop = () => { item.row.classList.remove("dragged"); stop.abort(); };
    addEventListener("pointermove", follow, stop);
    for (const end of ["pointerup", "pointercancel"]) addEventListener(end, drop, stop);
  };

  for (const item of [...ranked, ...out]) {
    const button = (act, text, title) => make("button", {
      tabIndex: -1, title, ariaLabel: `${title}: ${item.name}`, onclick: () => { acts[act](item); changed(item); },
    }, text);
    item.grip = make("span", { className: "grip" });
    item.buttons = {
      up: button("up", "↑", "Move up"),
      down: button("down", "↓", "Move down"),
      tie: button("tie", "Tie", "Tie with the one above"),
      skip: button("skip", "", "Skip or put in"),
    };
    const name = make("span", { className: "name", dir: "auto" }, item.name, make("small", {}, about.get(item.name) ?? ""));
    item.row = make("li", { tabIndex: 0 }, item.grip, name, ...Object.values(item.buttons));
    item.row.onpointerdown = (event) => drag(item, event);
    item.row.onkeydown = (event) => {
      if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      acts[keys[event.key]](item);
      changed(item);
    };
  }

  // Only rows that are out of place are moved, since a row that is moved loses a finger's touch.
  const arrange = (parent, items) => {
    const held = items.find(({ row }) => row.classList.contains("dragged"));
    if (!held) return parent.replaceChildren(...items.map(({ row }) => row));
    const n = items.indexOf(held);
    held.row.before(...items.slice(0, n).map(({ row }) => row));
    held.row.after(...items.slice(n + 1).map(({ row }) => row));
  };

  function draw() {
    let place = 0;
    for (const item of [...ranked, ...out]) {
      const n = ranked.indexOf(item);
      const { up, down, tie, skip } = item.buttons;
      if (!item.tied) place = n + 1;
      item.grip.textContent = place;
      item.grip.hidden = up.hidden = down.hidden = tie.hidden = n < 0;
      tie.disabled = n === 0;
      up.disabled = n === 0 && !ranked[1]?.tied;
      down.disabled = n === ranked.length - 1 && !item.tied;
      skip.disabled = n >= 0 && ranked.length === 1;
      skip.textContent = n < 0 ? "Put in" : "Skip";
      tie.ariaPressed = String(item.tied);
      item.row.classList.toggle("tied", item.tied);
      item.row.ariaLabel = `${item.name}, ${n < 0 ? "skipped" : `place ${place}${item.tied ? ", tied" : ""}`}`;
    }
    arrange(list, ranked);
    arrange(outList, out);
    outTitle.hidden = !out.length;
  }

  const send = () => {
    sessionStorage.removeItem(draftKey);
    root.report("order", { id: data.id, tiers: tiersNow() });
  };
  confirm.onclick = (event) => {
    if (event.detail > 1 && performance.now() - shownAt < 600) return; // the rest of a double click on the last list
    if (touched || ranked.length + out.length === 1) return send();
    doubt.hidden = false;
    doubt.scrollIntoView({ block: "nearest" });
  };
  insist.onclick = send;
  draw();
  if (data.focus) {
    document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0);
    ranked[0].row.focus({ preventScroll: true });
  }
}
