// The menu of languages. It declares the page's language too, since Streamlit's page always says English.
// data: { code, direction, label, languages: [[code, name]] }. It reports the code that was `chosen`.
export default function ({ data, parentElement, setTriggerValue }) {
  Object.assign(document.documentElement, { lang: data.code, dir: data.direction });
  let menu = parentElement.querySelector("select");
  if (!menu) {
    menu = Object.assign(document.createElement("select"), { className: "opa-language" });
    menu.append(...data.languages.map(([code, name]) => Object.assign(new Option(name, code), { lang: code })));
    parentElement.append(menu);
  }
  menu.ariaLabel = data.label;
  menu.value = data.code;
  menu.onchange = () => setTriggerValue("chosen", menu.value);
}
