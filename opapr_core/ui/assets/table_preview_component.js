// The preview of a table as a component of its own. It is joined to table_preview.js.
/* global tablePreview */

export default function ({ data, parentElement, setTriggerValue }) {
  const shown = parentElement.querySelector(".table-preview");
  parentElement.report = (change) => setTriggerValue("change", change);
  const stamp = JSON.stringify(data);
  if (shown?.stamp === stamp) return;
  const hadFocus = shown?.contains(shown.getRootNode().activeElement);
  const preview = Object.assign(tablePreview(data, (change) => parentElement.report(change)), { stamp, tabIndex: -1 });
  preview.onkeydown = (event) => event.stopPropagation(); // Streamlit would take a typed R or C for its shortcut
  shown?.remove();
  parentElement.append(preview);
  if (hadFocus) preview.focus({ preventScroll: true });
}
