// Controls on which the last input wins. See ui/kit/inputs.py.
// data: { subject, controls, received } draws them. With no data, this is the one sender of the page, which reports as
// "log" each input that the server has not yet received: [number, subject, key, value].

const inputs = (window.opaprInputs ??= { log: [], count: 0, send: null });

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function record(subject, key, value) {
  const [, lastSubject, lastKey] = inputs.log.at(-1) ?? [];
  if (lastSubject === subject && lastKey === key && typeof value === "number") inputs.log.pop(); // a held key
  inputs.log.push([++inputs.count, subject, key, value]);
  inputs.send("log", [...inputs.log]);
}

// Each kind of control is a function that returns its `parts`, and an `update` that shows a value in them.
// It calls `enter` with each value that the user gives.

function numberBox({ label }, enter, thumb) {
  const box = make("input", { type: "number", ariaLabel: thumb ? `${label}, typed` : label });
  const fields = thumb ? [thumb, box] : [box];
  let shown = null;
  let isEditing = false; // the user is typing or dragging, and has given no value yet

  function update(control = shown) {
    shown = control;
    if (isEditing) return;
    const [min, max, step] = control.span;
    const value = Number(control.value.toPrecision(12));
    box.step = step;
    if (box.valueAsNumber !== value) box.value = value;
    if (thumb) Object.assign(thumb, { min, max, step, value, ariaValueText: value });
  }

  for (const field of fields) {
    field.oninput = () => {
      isEditing = true;
      if (field === thumb) box.value = thumb.value;
    };
    field.onchange = () => {
      isEditing = false;
      if (field.value === "") update();
      else enter(field.valueAsNumber);
    };
    // An edit that ends where it began is no change.
    field[field === thumb ? "onpointerup" : "onblur"] = () =>
      setTimeout(() => {
        isEditing = false;
        update();
      });
  }
  return { parts: [make("span", {}, label), ...fields], update };
}

function radios({ key, label, options }, enter) {
  const choice = (value) => make("input", { type: "radio", name: key, value, onchange: () => enter(value) });
  const choices = Object.keys(options).map(choice);
  const labels = choices.map((input) => make("label", {}, input, options[input.value]));
  return {
    parts: [make("span", {}, label), make("div", { role: "radiogroup", ariaLabel: label }, ...labels)],
    update: ({ value }) => choices.forEach((input) => (input.checked = input.value === value)),
  };
}

// The option with the empty value is shown when no other applies, and cannot be chosen.
function select({ label, options }, enter) {
  const choices = Object.entries(options).map(([value, text]) => make("option", { value, hidden: !value }, text));
  const menu = make("select", { ariaLabel: label, onchange: () => enter(menu.value) }, ...choices);
  return { parts: [make("span", {}, label), menu], update: ({ value }) => (menu.value = value) };
}

function toggle({ label }, enter) {
  const input = make("input", { type: "checkbox", onchange: () => enter(input.checked) });
  return { parts: [make("label", {}, input, label)], update: ({ value }) => (input.checked = value) };
}

function fold({ label }, enter) {
  const button = make("button", { onclick: () => enter(button.ariaExpanded !== "true") }, label);
  return { parts: [button], update: ({ value }) => (button.ariaExpanded = value) };
}

const KINDS = {
  slider: (control, enter) => numberBox(control, enter, make("input", { type: "range", ariaLabel: control.label })),
  number: numberBox,
  select,
  radios,
  segments: radios,
  switch: toggle,
  fold,
  button: ({ label, value }, enter) => ({ parts: [make("button", { onclick: () => enter(value) }, label)] }),
  note: () => ({ parts: [] }),
};

function makeRow(root, control, shape) {
  const enter = (value) => {
    record(root.data.subject, control.key, value);
    draw(root);
  };
  const { parts, update } = KINDS[control.kind](control, enter);
  const note = make("p", { className: "opa-note" });
  return make("div", { className: `opa-input-${control.kind}`, shape, update, note }, ...parts, note);
}

// A row that stays is never moved or made again, so it keeps the focus and a drag that is under way.
function draw(root) {
  const { subject, controls } = root.data;
  const shapes = controls.map(({ kind, key, label, options }) => JSON.stringify([kind, key, label, options]));
  for (const row of [...root.children]) if (!shapes.includes(row.shape)) row.remove();
  controls.forEach((control, position) => {
    const row = [...root.children].find(({ shape }) => shape === shapes[position]) ?? makeRow(root, control, shapes[position]);
    if (row !== root.children[position]) root.insertBefore(row, root.children[position] ?? null);
    const waiting = inputs.log.findLast(([, about, key]) => about === subject && key === control.key);
    row.update?.(waiting ? { ...control, value: waiting.at(-1) } : control);
    row.note.textContent = control.note;
  });
}

export default function ({ data, parentElement, setStateValue }) {
  if (!data?.controls) {
    inputs.send = setStateValue;
    return;
  }
  inputs.count = Math.max(inputs.count, data.received);
  inputs.log = inputs.log.filter(([number]) => number > data.received);
  const root = parentElement.querySelector(".opa-inputs") ?? parentElement.appendChild(make("div", { className: "opa opa-inputs" }));
  root.data = data;
  draw(root);
}
