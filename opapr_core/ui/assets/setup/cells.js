// Set up is these scripts joined into one module: cells, lists, groups, panel, facts, ruling_out, questions, saving, form.
// Each part takes `form` (see form.js), and edits `form.draft` in place. Users' text only ever becomes text nodes.

const make = (tag, properties = {}, ...children) => {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(Boolean));
  return node;
};

const newId = () => Math.random().toString(36).slice(2);
// As `isolated` in words/language.py: a right-to-left name keeps its place in a sentence.
const isolated = (name) => (/[\u0590-\u08ff\u200e\u200f\u202a-\u202e\u2066-\u2069\ufb1d-\ufefc]/.test(name) ? `\u2068${name.replace(/[\u202a-\u202e\u2066-\u2069]/g, "")}\u2069` : name);
const hint = (text) => make("p", { className: "hint" }, text);
const section = (title, ...parts) => make("section", {}, make("h2", {}, title), ...parts);
const button = (text, onclick, properties = {}) => make("button", { type: "button", onclick, ...properties }, text);
const actions = (...parts) => make("div", { className: "actions" }, ...parts);

// The first line, with the others listed under it.
function notice(kind, [first, ...rest], ...parts) {
  const list = rest.length > 0 && make("ul", {}, ...rest.map((line) => make("li", {}, line)));
  return make("div", { className: `notice ${kind}`, tabIndex: -1 }, first, list, ...parts);
}

// Replace a node's children only when what they show has changed, so that a reply never takes a button from under a click.
function show(node, content, build) {
  const stamp = JSON.stringify(content);
  if (node.stamp === stamp) return;
  node.stamp = stamp;
  node.replaceChildren(...build().filter(Boolean));
}

// A box that edits owner[key]. Its id finds it again after a redraw.
function box(form, owner, key, { tag = "input", after, ...properties }) {
  const node = make(tag, { value: owner[key] ?? "", autocomplete: "off", ...properties });
  node.oninput = () => {
    owner[key] = node.value;
    after?.();
    form.edited();
  };
  return node;
}

function labelled(text, control, help) {
  control.setAttribute("aria-describedby", `${control.id}-help`);
  const label = make("label", { htmlFor: control.id }, text);
  return make("div", { className: "field" }, label, control, make("p", { className: "hint", id: `${control.id}-help` }, help));
}

function choice(group, value, checked, onchange, title, ...about) {
  const radio = make("input", { type: "radio", name: group, id: `${group}-${value}`, checked, onchange });
  return make("label", { className: "choice" }, radio, make("span", {}, make("b", {}, title), " ", ...about));
}

// More than one cell goes to the server, which reads lists, blocks and tables. One cell is pasted as usual.
function takesBlocks(form, node, place, separators = /[\t\n\r]/) {
  const take = (event, text) => {
    if (!separators.test(text.replace(/[\r\n]+$/, ""))) return;
    event.preventDefault();
    form.paste({ text, ...place });
  };
  node.onpaste = (event) => take(event, event.clipboardData.getData("text/plain"));
  node.addEventListener("beforeinput", (event) => take(event, event.data ?? "")); // a phone keyboard's clipboard
  return node;
}

// Enter and the up and down arrows move within a column, as in a spreadsheet.
function moveInColumn(event) {
  const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step || event.isComposing || !event.target.matches("input, textarea")) return;
  const { cellIndex } = event.target.closest("td");
  const column = [...event.currentTarget.rows].flatMap((row) => [...(row.cells[cellIndex]?.querySelectorAll("input, textarea") ?? [])]);
  const next = column[column.indexOf(event.target) + step];
  event.preventDefault();
  next?.focus();
  next?.select();
}

