// The menu of languages. It declares the page's language too, since Streamlit's page always says English.
// data: { code, direction, label, languages: [[code, name]], controls: { English label: translation } }
// It reports the code that was `chosen`.

// Streamlit labels parts of its own controls in English. Each keeps that label too, for a later change of language.
function relabelControls(translations) {
  for (const [tag, attribute] of [["button", "aria-label"], ["input", "placeholder"]]) {
    for (const control of document.querySelectorAll(`${tag}[${attribute}]:not(.order *)`)) {
      const english = control.dataset.english ?? control.getAttribute(attribute).replace(/^Help for .*/, "Help");
      if (!Object.hasOwn(translations, english)) continue;
      control.dataset.english = english;
      control.setAttribute(attribute, translations[english]);
    }
  }
}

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

  menu.observer?.disconnect();
  if (data.code === "en" && !menu.observer) return undefined;
  menu.observer = new MutationObserver(() => relabelControls(data.controls));
  menu.observer.observe(document.body, { childList: true, subtree: true });
  relabelControls(data.controls);
  return () => menu.observer.disconnect();
}
