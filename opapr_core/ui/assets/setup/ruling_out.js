// Who is ruled out and why: by a reason that is typed here, by a limit in the grid of facts, or by a must-have.
/* global make, box, button, actions, notice, hint, section, show, newId, isolated */

const namedRows = (draft) => draft.alternatives.filter((row) => row.name.trim());

export function ruleOut(form, row) {
  row.ruled_out ??= "";
  form.edited(0);
  form.draw(`${row.id}-reason`);
  form.byId(`${row.id}-reason`).scrollIntoView({ block: "nearest" });
}

// Put removed alternatives back in their places, with their saved facts, and rule them out.
export function ruleOutInstead(form, names) {
  const [{ draft }, saved] = [form, JSON.parse(form.saved)];
  const rows = saved.alternatives.filter(({ was }) => names.includes(was)).map((old) => {
    const row = { ...old, id: newId(), ruled_out: "" };
    draft.alternatives.splice(saved.alternatives.indexOf(old), 0, row);
    for (const column of draft.attributes) {
      const before = saved.attributes.find(({ was }) => was === column.was);
      for (const cells of ["values", "notes"]) column[cells][row.id] = before?.[cells][old.id] ?? "";
    }
    return row;
  });
  ruleOut(form, rows[0]);
}

export function mustHaveOffer(form, { id, name }) {
  const accept = () => {
    if (!form.mustHaves.includes(id)) form.mustHaves.push(id);
    form.send("review");
  };
  const offer = `${isolated(name)} holds only Yes and No. As a must-have it rules out each No, and is not weighed.`;
  return notice("info", [offer], actions(button("Make it a must-have", accept, { ariaLabel: `Make it a must-have: ${name}` })));
}

function ruledOutLine(form, row, overLimit) {
  const bringBack = () => {
    row.ruled_out = null;
    form.edited(0);
    form.draw("rule-out");
  };
  const reason = () => box(form, row, "ruled_out", { id: `${row.id}-reason`, ariaLabel: `Why ${row.name} is ruled out`, placeholder: "Why? The report will say so." });
  const typed = row.ruled_out !== null && actions(reason(), button("Bring back", bringBack, { ariaLabel: `Bring back ${row.name}` }));
  const byLimit = overLimit.length > 0 && hint(`${overLimit.join("; ")}. To bring it back, change the value or the limit.`);
  return make("li", {}, make("b", {}, make("bdi", {}, row.name)), typed, byLimit);
}

function ruleOutMenu(form, rows) {
  const options = rows.map(({ id, name }) => make("option", { value: id }, name));
  const menu = make("select", { id: "rule-out", ariaLabel: "Rule one out" }, make("option", { value: "" }, "Rule one out…"), ...options);
  const confirm = button("Rule it out", () => ruleOut(form, form.draft.alternatives.find(({ id }) => id === menu.value)), { hidden: true });
  menu.onchange = () => (confirm.hidden = !menu.value);
  return actions(menu, confirm);
}

export function ruledOutSection(form) {
  const help = "Whatever does not qualify can be ruled out, and brought back later. It cannot come first, and every answer about it still counts.";
  form.ruledOutList = make("ul", { className: "ruled-out" });
  form.ruledOutMenu = make("div", { className: "ruled-out" });
  return Object.assign(section("Ruled out", hint(help), form.ruledOutList, form.ruledOutMenu), { id: "ruled-out" });
}

// The boxes are redrawn only when the list changes, and not while a reason is typed.
export function showRuledOut(form) {
  const rows = namedRows(form.draft);
  const overLimit = (row) => Object.values(form.review.findings).flatMap((finding) => finding.over_limit[row.id] ?? []);
  const out = rows.filter((row) => row.ruled_out !== null || overLimit(row).length);
  const isNoneLeft = out.length > 0 && out.length === rows.length;
  form.byId("ruled-out").hidden = rows.length === 0;
  show(form.ruledOutList, [isNoneLeft, out.map((row) => [row.id, row.name, row.ruled_out === null, overLimit(row)])], () => [
    ...out.map((row) => ruledOutLine(form, row, overLimit(row))),
    isNoneLeft && make("li", {}, notice("warning", ["All are ruled out, so there is no result until one is brought back."])),
  ]);
  const others = rows.filter((row) => row.ruled_out === null);
  show(form.ruledOutMenu, others.map(({ id, name }) => [id, name]), () => [ruleOutMenu(form, others)]);
}
