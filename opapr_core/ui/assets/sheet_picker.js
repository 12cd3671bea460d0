// A file's parts, as a list and on the grid of its cells. The user picks a part, or selects cells by hand.
// data (see importing/picker.py): { sheets, parts, picked: a part's number, selection: ranges, problem }
// A range is { sheet, top, left, bottom, right, label }. Users' text only ever becomes text nodes.

const make = (tag, properties = {}, ...children) => {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(Boolean));
  return node;
};

const holds = (ranges, { sheet, row, column }) =>
  ranges.some((range) => range.sheet === sheet && range.top <= row && row <= range.bottom && range.left <= column.number && column.number <= range.right);

// The range that has two cells as its corners.
function between(one, other) {
  const [top, bottom] = [one.row, other.row].sort((a, b) => a - b);
  const [left, right] = [one.column, other.column].sort((a, b) => a.number - b.number);
  return { sheet: one.sheet, top, bottom, left: left.number, right: right.number, label: `${left.letters}${top}:${right.letters}${bottom}` };
}

// The items, with a null wherever some were left out before one.
const withGaps = (items) => items.flatMap((item) => (item.followsGap ? [null, item] : [item]));

class Picker {
  constructor(root) {
    this.root = root;
  }

  show(data) {
    const stamp = JSON.stringify(data);
    if (stamp === this.stamp) return;
    const isAnotherFile = JSON.stringify([data.sheets, data.parts]) !== JSON.stringify([this.data?.sheets, this.data?.parts]);
    Object.assign(this, { stamp, data, picked: data.picked, selection: data.selection });
    if (isAnotherFile) this.build();
    this.problem.textContent = data.problem;
    if (!data.problem) this.showSelection();
  }

  build() {
    const { sheets, parts } = this.data;
    const list = make("div", { role: "radiogroup", ariaLabel: "The parts of the file" }, ...parts.map((part) => this.partChoice(part)));
    const options = sheets.map(({ position, name }) => make("option", { value: position }, name));
    this.sheetMenu = make("select", { onchange: () => this.openSheet(Number(this.sheetMenu.value)) }, ...options);
    this.scroller = make("div", { className: "scroll", tabIndex: 0, role: "region", ariaLabel: "The cells of the file" });
    this.range = make("input", { placeholder: "B3:F7", size: 10, autocomplete: "off" });
    this.problem = make("p", { className: "problem", role: "alert" });
    const byHand = make(
      "form",
      { onsubmit: (event) => this.readRange(event) },
      sheets.length > 1 && make("label", {}, "Sheet", this.sheetMenu),
      make("label", {}, "Cells to read", this.range),
      make("button", {}, "Read these cells"),
    );
    const help = make("p", { className: "hint" }, "To select by hand, drag across the cells with their headings, or type the range.");
    this.root.replaceChildren(...(parts.length ? [list] : []), this.scroller, help, byHand, this.problem);
    this.openSheet(this.selection[0]?.sheet);
  }

  partChoice(part) {
    const radio = make("input", { type: "radio", name: "part", value: part.number, onchange: () => this.pick(part) });
    return make("label", { className: "part" }, radio, make("b", { className: "badge" }, String(part.number)), " ", make("span", {}, part.description));
  }

  openSheet(position) {
    const sheet = this.data.sheets.find((each) => each.position === position) ?? this.data.sheets[0];
    const columns = withGaps(sheet.columns);
    const unlabelled = new Set(this.data.parts);
    const cell = (row, column) => {
      const place = { sheet: sheet.position, row: row.number, column };
      const part = this.data.parts.find(({ ranges }) => holds(ranges, place));
      const badge = unlabelled.delete(part) && make("b", { className: "badge" }, String(part.number));
      const text = row.cells[column.number] ?? "";
      const node = make("td", { place, owner: part, title: text, className: part ? `shade-${part.number % 2}` : "" }, badge, text);
      node.classList.toggle("is-hidden", row.isHidden || column.isHidden);
      return node;
    };
    const line = (row) =>
      make("tr", {}, make("th", { scope: "row" }, row ? String(row.number) : "⋮"), ...columns.map((column) => (row && column ? cell(row, column) : make("td"))));
    const letters = columns.map((column) => make("th", { scope: "col" }, column ? column.letters : "…"));
    const table = make("table", {}, make("thead", {}, make("tr", {}, make("td"), ...letters)), make("tbody", {}, ...withGaps(sheet.rows).map(line)));
    table.onpointerdown = (event) => this.startDrag(event);
    table.onpointerover = (event) => this.drag(event);
    table.onclick = (event) => {
      const part = event.target.closest("td")?.owner;
      if (part && !this.hasDragged) this.pick(part);
    };
    this.sheet = sheet.position;
    this.sheetMenu.value = sheet.position;
    this.scroller.replaceChildren(table);
    this.shadeSelection();
  }

  shadeSelection() {
    for (const cell of this.scroller.querySelectorAll("td")) cell.classList.toggle("selected", Boolean(cell.place) && holds(this.selection, cell.place));
  }

  showSelection() {
    const [first, ...others] = this.selection;
    if (first && !this.selection.some(({ sheet }) => sheet === this.sheet)) this.openSheet(first.sheet);
    this.shadeSelection();
    for (const radio of this.root.querySelectorAll("[type=radio]")) radio.checked = Number(radio.value) === this.picked;
    this.range.value = first && !others.length ? first.label : "";
  }

  pick(part) {
    Object.assign(this, { picked: part.number, selection: part.ranges });
    this.showSelection();
    this.revealSelection();
    this.report({ pick: part.number });
  }

  // Scroll the grid alone, and only if the selection's first cell is out of view.
  revealSelection() {
    const [cell, view] = [this.scroller.querySelector(".selected")?.getBoundingClientRect(), this.scroller.getBoundingClientRect()];
    if (!cell) return;
    const HEADINGS = 48;
    const offset = (start, end) => (cell[start] < view[start] + HEADINGS / 2 || cell[end] > view[end] ? cell[start] - view[start] - HEADINGS : 0);
    this.scroller.scrollBy(offset("left", "right"), offset("top", "bottom"));
  }

  // A finger scrolls the grid, so only a mouse or a pen drags.
  startDrag(event) {
    this.hasDragged = false;
    this.anchor = event.pointerType !== "touch" && event.button === 0 ? event.target.closest("td")?.place : null;
    const finish = () => {
      if (this.hasDragged) this.readRange();
      this.anchor = null;
    };
    addEventListener("pointerup", finish, { once: true });
  }

  drag(event) {
    const place = event.target.closest("td")?.place;
    if (!this.anchor || !place || (place === this.anchor && !this.hasDragged)) return;
    Object.assign(this, { hasDragged: true, picked: null, selection: [between(this.anchor, place)] });
    this.showSelection();
  }

  readRange(event) {
    event?.preventDefault();
    this.report({ sheet: this.sheet, cells: this.range.value });
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  let root = parentElement.querySelector(".picker");
  if (!root) {
    root = parentElement.appendChild(make("div", { className: "picker" }));
    root.onkeydown = (event) => event.stopPropagation(); // Streamlit would take a typed R or C for its shortcut
    root.picker = new Picker(root);
  }
  root.picker.report = (choice) => setTriggerValue("choice", choice);
  root.picker.show(data);
}
