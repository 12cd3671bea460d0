// The foot of the form: what stands in the way of saving, and the bar that stays in view.

function costLine({ text, details }) {
  const list = make("ul", {}, ...details.map((line) => make("li", {}, line)));
  return make("div", {}, text, details.length > 0 && make("details", {}, make("summary", {}, "Show which"), list));
}

function outcomeNotices(form) {
  const { problems, costs } = form.outcome;
  const notNow = () => {
    form.outcome = {};
    form.refresh();
    form.byId("save").focus();
  };
  const removed = costs?.flatMap((cost) => cost.can_rule_out) ?? [];
  const instead = removed.length > 0 && button(`Rule ${removed.length > 1 ? "them" : "it"} out instead`, () => ruleOutInstead(form, removed));
  const agree = actions(button("Yes, save it", () => form.send("save", costs.map(({ text }) => text)), { className: "main" }), instead, button("Not now", notNow));
  const latest = actions(
    button("Load the latest", () => form.discard("The latest is loaded.")),
    button("Keep my version", () => form.send("overrule")),
  );
  const stale = "This study was changed elsewhere, so your edits are not saved. They are still here. If you keep your version, saving it replaces those changes.";
  return [
    form.review.stale && notice("warning", [stale], latest),
    problems && notice("error", problems),
    costs && notice("warning", ["Nothing is saved yet. Saving does this:", ...costs.map(costLine)], agree),
  ];
}

function saveBar(form) {
  const save = button(form.isNew ? "Create the study" : "Save changes", () => form.send("save"), { className: "main", id: "save" });
  const discard = button(form.isNew ? "Clear all" : "Discard changes", () => form.discard("Your changes were discarded."), { id: "discard" });
  const said = make("div", { id: "said", role: "status" });
  return make("div", { className: "bar" }, said, actions(save, discard, make("span", { className: "hint", id: "state" })));
}

// What the last paste or removal did, with the way back.
function lastStep(form) {
  const { lines, kind, before, paste, other, removed, preview } = form.step;
  const undo = () => {
    Object.assign(form, { draft: before, step: null });
    form.edited(0);
    form.draw("save");
  };
  const correct = (change) => {
    form.draft = before;
    form.paste({ ...paste, ...change });
  };
  const ruleOutRemoved = () => {
    form.draft = before;
    ruleOut(form, before.alternatives.find(({ was }) => was === removed));
  };
  const ways = before && actions(button("Undo", undo), removed && button("Rule it out instead", ruleOutRemoved), other && button(other, () => correct({ swap: !paste.swap })));
  return notice(kind, lines, preview && tablePreview(preview, correct), ways);
}

function showSaving(form) {
  const isDirty = form.isDirty();
  form.byId("discard").hidden = !isDirty;
  const unsaved = form.isNew ? "" : "Not saved yet";
  const atRisk = "Not saved yet. This browser keeps no draft, so a reload would lose it.";
  form.byId("state").textContent = isDirty ? (form.isKept ? unsaved : atRisk) : "";
  show(form.byId("said"), form.step?.id, () => [form.step && lastStep(form)]);
  show(form.byId("outcome"), [form.review.stale, form.outcome], () => outcomeNotices(form));
}

