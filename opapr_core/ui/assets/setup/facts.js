// The grid of facts: a value or a note for each alternative on each attribute. The server reads the numbers.

const KINDS = { undecided: "Which is better?", higher: "Higher is better", lower: "Lower is better", judged: "Experts judge" };

function tableBox(form) {
  const text = box(form, form.draft, "table", { tag: "textarea", id: "table", rows: 2, placeholder: "Paste here", wrap: "off", after: () => (read.hidden = !text.value) });
  const read = button("Read this table", () => form.paste({ text: text.value, into: "table" }), { hidden: !text.value });
  takesBlocks(form, text, { into: "table" });
  const help = "Copy it from a spreadsheet with its headers. It fills in the alternatives, attributes and facts below.";
  return make("div", { className: "paste" }, labelled("Have a table of facts? Paste it", text, help), read);
}

function kindMenu(form, column) {
  const kinds = Object.keys(KINDS).filter((kind) => kind !== "undecided" || column.kind === kind);
  const options = kinds.map((value) => make("option", { value, selected: value === column.kind }, KINDS[value]));
  const menu = make("select", { id: `${column.id}-kind`, ariaLabel: `Order on ${column.name}` }, ...options);
  menu.onchange = () => {
    form.kinds[column.id] ??= column.kind;
    column.kind = menu.value;
    form.edited(0);
    form.drawFacts();
  };
  return menu;
}

function factsGrid(form) {
  const { draft } = form;
  const filled = (cells) => Object.values(cells).some(Boolean);
  const rows = draft.alternatives.filter((row) => row.name.trim() || draft.attributes.some((c) => c.values[row.id] || c.notes[row.id]));
  const columns = draft.attributes.filter((column) => column.name.trim() || filled(column.values) || filled(column.notes));
  if (!rows.length || !columns.length) return hint("Once there are alternatives and attributes, their facts go here.");

  const hasNumberField = (column) => form.fields.some(({ key, is_number }) => is_number && column.fields[key]);
  const valued = new Set(columns.filter((column) => column.kind !== "judged" || filled(column.values) || hasNumberField(column)));
  const noted = new Set(columns.filter((column) => column.kind === "judged" || filled(column.notes)));
  const line = (title, cell, className = "") =>
    make("tr", { className }, make("th", { scope: "row" }, title), ...columns.map((column) => make("td", {}, ...cell(column))));
  const facts = (row) => (column) => {
    const cell = (cells, properties) => takesBlocks(form, box(form, cells, row.id, properties), { into: "facts", row: row.id, column: column.id });
    const label = `${column.name} of ${row.name}`;
    return [
      valued.has(column) && cell(column.values, { id: `${column.id}-${row.id}`, ariaLabel: label, className: "number" }),
      noted.has(column) && cell(column.notes, { id: `${column.id}-${row.id}-note`, ariaLabel: `Note on ${label}`, placeholder: "Note", className: "note" }),
    ];
  };
  const needsValues = ({ key, is_number }) => is_number || key === "unit";
  const setting = (field) => (column) => {
    const words = needsValues(field) ? { ariaLabel: `${field.title} of ${column.name}`, className: "number" } : { ariaLabel: `${field.title}: ${column.name}` };
    return [(valued.has(column) || !needsValues(field)) && box(form, column.fields, field.key, { id: `${column.id}-${field.key}`, placeholder: "Optional", ...words })];
  };
  const head = make("tr", {}, make("td"), ...columns.map((column) => make("th", { scope: "col" }, column.name)));
  const body = [line("Order", (column) => [kindMenu(form, column)], "setting"), ...rows.map((row) => line(row.name, facts(row)))];
  if (valued.size) body.push(line("Best value", (column) => [make("span", { id: `${column.id}-best`, className: "hint" })], "setting"));
  const fields = [...form.fields.filter((field) => valued.size && needsValues(field)), ...form.fields.filter((field) => !needsValues(field))];
  body.push(...fields.map((field) => line(field.title, setting(field), "setting")));
  const table = make("table", { className: "facts", ariaLabel: "Facts", onkeydown: moveInColumn }, make("thead", {}, head), make("tbody", {}, ...body));
  const inWords = "Some lotteries name an option that is worth nothing on an attribute. Describe one, such as “no support at all”.";
  const asValue = " Where there are numbers, the useless value shown is used unless you type your own.";
  const limit = valued.size > 0 && hint("A limit is the worst value that you accept, such as a budget. Whatever is worse is ruled out.");
  return make("div", {}, make("div", { className: "scroll" }, table), limit, hint(inWords + (valued.size ? asValue : "")));
}

// One answer also serves the columns that have none yet: they came from the same spreadsheet, and stay on show.
function markQuestion(form, column, { text, answers }) {
  const answer = (mark) => () => {
    for (const other of form.draft.attributes) {
      if (other === column || (!other.mark && form.review.findings[other.id]?.two_ways)) other.mark = mark;
    }
    form.edited(0);
  };
  const choices = Object.entries(answers).map(([mark, label]) =>
    button(label, answer(mark), { id: `${column.id}-mark${mark}`, ariaPressed: String(column.mark === mark) }),
  );
  return notice(column.mark ? "info" : "warning", [`${isolated(column.name)}: which number is ${text}?`], actions(...choices));
}

// Show how the server read each column, without touching what is typed.
function showFindings(form, remarks) {
  for (const node of form.root.querySelectorAll(".facts [aria-invalid]")) node.ariaInvalid = null;
  const found = form.draft.attributes.map((column) => [column, form.review.findings[column.id]]).filter(([, finding]) => finding);
  for (const [column, finding] of found) {
    const set = (part, properties) => Object.assign(form.byId(`${column.id}-${part}`) ?? {}, properties);
    for (const { key } of form.fields) set(key, { placeholder: finding.defaults[key] || "Optional" });
    set("best", { textContent: finding.summary });
    for (const part of Object.keys({ ...finding.bad, ...finding.waiting })) set(part, { ariaInvalid: "true" });
  }
  const undecided = found.filter(([column]) => column.kind === "undecided").map(([column]) => isolated(column.name));
  const yesOrNo = found.filter(([, finding]) => finding.is_yes_or_no).map(([{ id, name }]) => ({ id, name }));
  const asked = found.filter(([, finding]) => finding.two_ways);
  const bad = found.flatMap(([, finding]) => Object.values(finding.bad)).slice(0, 12);
  const notes = found.flatMap(([, finding]) => finding.remarks);
  show(remarks, [undecided, yesOrNo, asked.map(([column, finding]) => [column.name, column.mark, finding.two_ways]), bad, notes], () => [
    ...asked.map(([column, finding]) => markQuestion(form, column, finding.two_ways)),
    ...yesOrNo.map((column) => mustHaveOffer(form, column)),
    undecided.length > 0 && notice("warning", [`Is higher or lower better? Choose at the top of the grid for: ${undecided.join(", ")}.`]),
    bad.length > 0 && notice("error", bad.length > 1 ? ["Some cells cannot be read:", ...bad] : bad),
    ...notes.map(hint),
  ]);
}

