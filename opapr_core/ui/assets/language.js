// The menu of languages. It declares the page's language too, since Streamlit's page always says English.
// data: { code, direction, label, languages: [[code, name]], controls: { English label: translation } }
// It reports the code that was `chosen`, now or at an earlier visit from this browser.

const STORED = "opapr language";

// Where storage is blocked, the choice lasts until the page is loaded again.
function remembered(choice) {
  window.opaprLanguage = choice ?? window.opaprLanguage;
  try {
    if (choice) localStorage.setItem(STORED, choice);
    return localStorage.getItem(STORED);
  } catch {
    return window.opaprLanguage;
  }
}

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
  for (const element of document.querySelectorAll('[data-testid="stSkipToContent"], [role="dialog"] > h2')) {
    const english = element.dataset.english ?? element.firstChild?.nodeValue;
    if (!Object.hasOwn(translations, english)) continue;
    element.dataset.english = english;
    element.firstChild.nodeValue = translations[english];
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
  const chosen = remembered();
  menu.value = data.languages.some(([code]) => code === chosen) ? chosen : data.code;
  if (menu.value !== data.code) setTriggerValue("chosen", menu.value);
  menu.onchange = () => {
    remembered(menu.value);
    setTriggerValue("chosen", menu.value);
  };

  menu.observer?.disconnect();
  if (data.code === "en" && !menu.observer) return undefined;
  menu.observer = new MutationObserver(() => relabelControls(data.controls));
  menu.observer.observe(document.body, { childList: true, subtree: true });
  relabelControls(data.controls);
  return () => menu.observer.disconnect();
}
