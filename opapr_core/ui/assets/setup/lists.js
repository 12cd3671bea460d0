// The tables of alternatives, attributes, groups and experts. Each ends in an empty row, to type or paste into.

const GROUPS = { title: "Groups", noun: "Group", help: "Experts rank these, then their members." };
const LISTS = {
  alternatives: { title: "Alternatives", noun: "Alternative", detail: "Description", help: "The options to choose between: two or more." },
  items: { title: "The list", noun: "Item", detail: "Description", help: "The things to weigh, such as criteria, risks or barriers: two or more." },
  attributes: { title: "Attributes", noun: "Attribute", detail: "Description", help: "What the choice depends on, such as price or comfort." },
  experts: { title: "Experts", noun: "Expert", detail: "Importance" },
  item_groups: GROUPS,
  attribute_groups: GROUPS,
};
const REDRAWN_WHILE_TYPING = 1500; // cells of facts; a larger grid follows a name once it is finished
const EXPERTS_SHOWN = 30;

const wordsFor = (draft, list) => LISTS[list === "alternatives" && draft.one_list ? "items" : list];

const blankRow = (form) => ({ ...structuredClone(form.blankRow), id: newId() });

// A group is known by its members, so only another row can be treated as new.
function renaming(form, row, isGroup) {
  const node = make("div", { className: "hint was" });
  const forget = () => {
    form.keepForUndo(`${isolated(row.name)} is now new, and ${isolated(row.was)} is removed.`);
    row.was = null;
    form.edited();
    form.draw(`${row.id}-name`);
  };
  node.update = () => {
    const isRenamed = row.was !== null && row.name.trim() !== "" && row.name.trim() !== row.was.trim();
    show(node, isRenamed, () => (isRenamed ? [`Was ${isolated(row.was)}; the data stays. `, !isGroup && button("Treat as new", forget, { className: "link" })] : []));
  };
  node.update();
  return node;
}

function removeRow(form, list, row) {
  const { draft } = form;
  form.keepForUndo(`Removed ${isolated(row.name) || "a row"}.`, { removed: list === "alternatives" && row.was });
  const at = draft[list].indexOf(row);
  draft[list].splice(at, 1);
  const isGroup = list === groupList(draft);
  if (isGroup) disband(draft, row);
  form.edited();
  if (isGroup && !hasGroups(draft)) form.draw("start-groups");
  else form.draw(draft[list][at] ? `${draft[list][at].id}-name` : `${list}-spare`);
}

// Row n of a list. One past the last is the empty row, which joins the list as soon as it is typed in.
function listLine(form, list, n) {
  const { draft } = form;
  const words = wordsFor(draft, list);
  const row = draft[list][n] ?? blankRow(form);
  const isSpare = () => draft[list][n] !== row;
  const isMember = hasGroups(draft) && list === memberList(draft);
  const was = renaming(form, row, list === groupList(draft));
  const typed = () => {
    if (isSpare()) {
      if (isMember) joinLastGroup(form, row);
      draft[list].push(row);
      remove.hidden = false;
      name.placeholder = "";
      line.after(listLine(form, list, n + 1));
    }
    remove.ariaLabel = `Remove ${row.name || "this row"}`;
    was.update();
    if (list === groupList(draft)) refreshGroupMenus(form);
    else if (list === "experts") return;
    else if (draft.alternatives.length * draft.attributes.length < REDRAWN_WHILE_TYPING) form.drawFacts();
    else name.onblur = () => setTimeout(form.drawFacts);
  };
  const label = `${words.noun} ${n + 1}`;
  const name = box(form, row, "name", { id: `${row.id}-name`, ariaLabel: label, after: typed, placeholder: isSpare() ? "Type, or paste a list" : "" });
  takesBlocks(form, name, { into: "name", list, row: row.id }, /[\t\n\r]| \| /);
  if (isSpare()) form.spares[`${list}-spare`] = name;
  const cells = [make("td", {}, name, was)];
  if (words.detail) {
    const detail = box(form, row, "detail", {
      id: `${row.id}-detail`,
      ariaLabel: `${words.detail} of ${label.toLowerCase()}`,
      after: typed,
      ...(list === "experts" ? { inputMode: "decimal", placeholder: "1" } : { tag: "textarea", rows: 1 }),
      ...(isMember && { placeholder: "Description" }),
    });
    cells.push(make("td", {}, takesBlocks(form, detail, { into: "detail", list, row: row.id })));
  }
  if (isMember) cells.push(make("td", {}, groupMenu(form, row, label.toLowerCase())));
  const remove = button("×", () => removeRow(form, list, row), { className: "remove", ariaLabel: `Remove ${row.name || "this row"}`, hidden: isSpare() });
  const line = make("tr", {}, ...cells, make("td", {}, remove));
  return line;
}

// A list's table. A long panel shows only its last rows, and a box that finds the others.
function listRows(form, list) {
  const rows = form.draft[list];
  const words = wordsFor(form.draft, list);
  const isLong = list === "experts" && rows.length > EXPERTS_SHOWN;
  const isGrouped = hasGroups(form.draft) && list === memberList(form.draft);
  const [body, count] = [make("tbody"), make("p", { className: "hint", role: "status" })];
  const fill = () => {
    const sought = isLong ? form.soughtExpert.trim().toLowerCase() : "";
    const found = [...rows.keys()].filter((n) => rows[n].name.toLowerCase().includes(sought));
    const shown = isLong ? found.slice(-EXPERTS_SHOWN) : found;
    body.replaceChildren(...[...shown, rows.length].map((n) => listLine(form, list, n)));
    count.textContent = `Showing ${shown.length} of ${rows.length.toLocaleString("en")}.`;
  };
  fill();
  const headings = ["Name", words.detail, isGrouped && "Group", make("span", { className: "spoken" }, "Remove")];
  const head = make("thead", {}, make("tr", {}, ...headings.filter(Boolean).map((text) => make("th", { scope: "col" }, text))));
  const table = make("table", { className: `list ${list} ${isGrouped ? "grouped" : ""}`, ariaLabel: words.title, onkeydown: moveInColumn }, head, body);
  if (!isLong) return [table];
  const search = make("input", { type: "search", id: "find-expert", ariaLabel: "Find an expert", placeholder: "Find an expert", value: form.soughtExpert });
  search.oninput = () => {
    form.soughtExpert = search.value;
    fill();
  };
  return [search, count, table];
}

function listTable(form, list) {
  const { title, help } = wordsFor(form.draft, list);
  return section(title, hint(help), ...listRows(form, list));
}

