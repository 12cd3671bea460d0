// The tables of alternatives, attributes and experts. Each ends in an empty row, to type or paste into.

const LISTS = {
  alternatives: { title: "Alternatives", noun: "Alternative", detail: "Description", help: "The options to choose between: two or more." },
  items: { title: "The list", noun: "Item", detail: "Description", help: "The things to weigh, such as criteria, risks or barriers: two or more." },
  attributes: { title: "Attributes", noun: "Attribute", detail: "Description", help: "What the choice depends on, such as price or comfort." },
  experts: { title: "Experts", noun: "Expert", detail: "Importance", help: "Importance 1 counts most, and equal numbers count equally." },
};
const REDRAWN_WHILE_TYPING = 1500; // cells of facts; a larger grid follows a name once it is finished

function blankRow(list) {
  const row = { id: newId(), name: "", detail: "", was: null };
  return list === "attributes" ? { ...row, kind: "judged", unit: "", useless: "", mark: null, values: {}, notes: {} } : row;
}

function renaming(form, row) {
  const node = make("div", { className: "hint was" });
  const forget = () => {
    form.keepForUndo(`${row.name} is now new, and ${row.was} is removed.`);
    row.was = null;
    form.edited();
    form.draw(`${row.id}-name`);
  };
  node.update = () => {
    const isRenamed = row.was !== null && row.name.trim() !== "" && row.name.trim() !== row.was.trim();
    show(node, isRenamed, () => (isRenamed ? [`Was ${row.was}; the data stays. `, button("Treat as new", forget, { className: "link" })] : []));
  };
  node.update();
  return node;
}

function listTable(form, list) {
  const { draft } = form;
  const words = LISTS[list === "alternatives" && draft.one_list ? "items" : list];
  const body = make("tbody");

  function addLine(row, n) {
    const isSpare = () => !draft[list].includes(row);
    const was = renaming(form, row);
    const typed = () => {
      if (isSpare()) {
        draft[list].push(row);
        remove.hidden = false;
        name.placeholder = "";
        addLine(blankRow(list), n + 1);
      }
      remove.ariaLabel = `Remove ${row.name || "this row"}`;
      was.update();
      if (draft.alternatives.length * draft.attributes.length < REDRAWN_WHILE_TYPING) form.drawFacts();
      else name.onblur = () => setTimeout(form.drawFacts);
    };
    const label = `${words.noun} ${n + 1}`;
    const name = box(form, row, "name", { id: `${row.id}-name`, ariaLabel: label, after: typed, placeholder: isSpare() ? "Type, or paste a list" : "" });
    const detail = box(form, row, "detail", {
      id: `${row.id}-detail`,
      ariaLabel: `${words.detail} of ${label.toLowerCase()}`,
      after: typed,
      ...(list === "experts" ? { inputMode: "decimal", placeholder: "1" } : { tag: "textarea", rows: 1 }),
    });
    const drop = () => {
      form.keepForUndo(`Removed ${row.name || "a row"}.`);
      const at = draft[list].indexOf(row);
      draft[list].splice(at, 1);
      form.edited();
      form.draw(draft[list][at] ? `${draft[list][at].id}-name` : `${list}-spare`);
    };
    const remove = button("×", drop, { className: "remove", ariaLabel: `Remove ${row.name || "this row"}`, hidden: isSpare() });
    takesBlocks(form, name, { into: "name", list, row: row.id }, /[\t\n\r]| \| /);
    takesBlocks(form, detail, { into: "detail", list, row: row.id });
    if (isSpare()) form.spares[`${list}-spare`] = name;
    body.append(make("tr", {}, make("td", {}, name, was), make("td", {}, detail), make("td", {}, remove)));
  }

  [...draft[list], blankRow(list)].forEach(addLine);
  const headings = ["Name", words.detail, make("span", { className: "spoken" }, "Remove")];
  const head = make("thead", {}, make("tr", {}, ...headings.map((text) => make("th", { scope: "col" }, text))));
  const table = make("table", { className: `list ${list}`, ariaLabel: words.title, onkeydown: moveInColumn }, head, body);
  const solo = list === "experts" && form.isNew ? "Deciding alone, or inviting a room by the open link on Panel? Leave this empty: you get a seat yourself, which Panel can remove. " : "";
  return section(words.title, hint(solo + words.help), table);
}

