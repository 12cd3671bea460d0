// Reads or writes one entry of the browser's localStorage. Where that is blocked, every entry is empty.
// data: { name, value } writes. { name, isAsked } reports the entry as "value", while isAsked is true.
export default function ({ data, setStateValue }) {
  let stored = "";
  try {
    if (data.value) localStorage.setItem(data.name, data.value);
    else if (data.value === "") localStorage.removeItem(data.name);
    stored = localStorage.getItem(data.name) ?? "";
  } catch {
    // The page works without it.
  }
  if (data.isAsked) setStateValue("value", stored);
}
