// What was found in a table, and the clicks that correct it. An import, a paste and a returned file all show this.
// preview (see importing/table_preview.py): { found and notes: sentences, question, actions, takeBack, leaveOut }
// Each of the last three lists has { label, change }, and onChange gets the change. Users' text only becomes text nodes.

const MOST_SHOWN = 6;

export function tablePreview({ found, notes = [], question, actions, takeBack, leaveOut }, onChange) {
  const element = (tag, properties, ...children) => {
    const node = Object.assign(document.createElement(tag), properties);
    node.append(...children.filter(Boolean));
    return node;
  };
  const offer = ({ label, change }) =>
    element("button", { type: "button", className: change.is_confirmed ? "main" : "", onclick: () => onChange(change) }, label);
  const row = (...parts) => parts.some(Boolean) && element("div", { className: "actions" }, ...parts);
  const options = leaveOut.map(({ label }) => element("option", {}, label));
  const menu = element("select", { ariaLabel: "Leave out" }, element("option", {}, "Leave out…"), ...options);
  menu.onchange = () => menu.selectedIndex && onChange(leaveOut[menu.selectedIndex - 1].change);
  const folded = takeBack.slice(MOST_SHOWN).map(offer);
  return element(
    "div",
    { className: "table-preview", role: "group", ariaLabel: "What was found" },
    ...found.map((sentence) => element("div", { className: "found" }, sentence)),
    ...notes.map((sentence) => element("div", {}, sentence)),
    question && element("p", { className: "question", role: "status" }, question),
    row(...actions.map(offer), ...takeBack.slice(0, MOST_SHOWN).map(offer), options.length > 0 && menu),
    folded.length > 0 && element("details", {}, element("summary", {}, `${folded.length} more were left out`), row(...folded)),
  );
}
