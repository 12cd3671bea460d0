// The table of experts. Rows are changed in place, so an update moves neither the focus, the scroll nor the search.

const FILTER_FROM = 11;
const PAGE = 200; // rows that are drawn at first, and that each request for more adds

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function labelled(element, label) {
  element.setAttribute("aria-label", label);
  return element;
}

function build(parent, stages) {
  const search = labelled(make("input", { type: "search", placeholder: "Find a name" }), "Find a name");
  const options = stages.map((stage) => make("option", {}, stage));
  const stage = labelled(make("select", {}, make("option", { value: "" }, "Everyone"), ...options), "Show");
  const headings = ["Expert", "Importance", "Progress", "Link and seat"].map((text) => make("th", { scope: "col" }, text));
  const body = make("tbody");
  const table = labelled(make("table", {}, make("thead", {}, make("tr", {}, ...headings)), body), "Experts");
  const count = make("span", { role: "status" });
  const filters = make("div", { className: "filters" }, search, stage, count);
  const more = make("button", { type: "button", className: "more" }, "Show more");
  parent.append(filters, make("div", { className: "scroll" }, table, more));
  const view = { search, stage, count, filters, body, more, limit: PAGE, all: [], rows: new Map() };
  search.oninput = stage.onchange = () => draw(view);
  more.onclick = () => {
    view.limit += PAGE;
    draw(view);
  };
  return view;
}

function matching(view) {
  const words = view.search.value.trim().toLowerCase();
  const stage = view.stage.value;
  const found = view.all.filter((row) => row.name.toLowerCase().includes(words) && [row.stage, ""].includes(stage));
  const shown = found.slice(0, view.limit);
  const isPart = words !== "" || stage !== "" || shown.length < found.length;
  const text = isPart ? `${shown.length.toLocaleString("en")} of ${view.all.length.toLocaleString("en")}` : "";
  if (view.count.textContent !== text) view.count.textContent = text;
  view.filters.hidden = view.all.length < FILTER_FROM && !isPart;
  view.more.hidden = shown.length === found.length;
  return shown;
}

// Without HTTPS a browser has no navigator.clipboard, and that is how a room's own server is reached.
async function copy(text, button) {
  let isCopied = true;
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    const field = make("textarea", { value: text, readOnly: true, style: "position:fixed;top:0;opacity:0" });
    document.body.append(field);
    field.select();
    isCopied = document.execCommand("copy");
    field.remove();
    button.focus();
  }
  if (!isCopied) return window.prompt("Copy this link:", text);
  button.textContent = "Copied";
  setTimeout(() => (button.textContent = "Copy link"), 1500);
}

function buttons(row, view) {
  const button = (label, onclick) => labelled(make("button", { type: "button", onclick }, label), `${label}: ${row.name}`);
  const all = row.buttons.map(([label, want]) => button(label, () => view.press({ seat: row.seat, want })));
  if (!row.link) return all;
  const copier = button("Copy link", () => copy(row.link, copier));
  copier.dataset.link = row.link;
  return [copier, ...all];
}

function newRow() {
  const parts = { name: make("bdi"), importance: make("td"), text: make("span"), bar: make("i"), buttons: make("div") };
  const meter = make("div", { className: "meter" }, parts.bar);
  const cells = [make("th", { scope: "row" }, parts.name), parts.importance, make("td", {}, parts.text, meter)];
  return { element: make("tr", {}, ...cells, make("td", {}, parts.buttons)), parts, row: {} };
}

function update(entry, row, view) {
  const { parts, row: old } = entry;
  for (const key of ["name", "importance", "text"]) {
    if (old[key] !== row[key]) parts[key].textContent = row[key];
  }
  parts.bar.style.width = `${100 * row.share}%`;
  parts.bar.className = row.share === 1 ? "done" : "";
  const actions = ({ name, link, buttons }) => JSON.stringify([name, link, buttons]);
  if (actions(old) !== actions(row)) {
    const hadFocus = parts.buttons.matches(":focus-within");
    parts.buttons.replaceChildren(...buttons(row, view));
    if (hadFocus) parts.buttons.lastChild.focus({ preventScroll: true });
  }
  entry.row = row;
}

function draw(view) {
  const rows = matching(view);
  const seats = new Set(rows.map((row) => row.seat));
  for (const [seat, { element }] of view.rows) {
    if (seats.has(seat)) continue;
    element.remove();
    view.rows.delete(seat);
  }
  rows.forEach((row, place) => {
    if (!view.rows.has(row.seat)) view.rows.set(row.seat, newRow());
    const entry = view.rows.get(row.seat);
    update(entry, row, view);
    if (view.body.children[place] !== entry.element) view.body.insertBefore(entry.element, view.body.children[place] ?? null);
  });
}

export default function ({ parentElement, data, setTriggerValue }) {
  const view = (parentElement.experts ??= build(parentElement, data.stages));
  view.press = (press) => setTriggerValue("press", press);
  view.all = data.rows;
  draw(view);
}
