// One question, a lottery or a trade-off, with its answer buttons. The server has escaped all users' text.
// data: { id, html, spoken }. A press sets the state { id, choice }, and every reply to one has a new id.

const AFTER_PRESS = 600; // ms in which a second press is the rest of a double click
const AFTER_SHOWING = 200; // nobody has read the question by then: the press was meant for the one before
const PATIENCE = 5000;

function mount(parent) {
  const root = parent.appendChild(document.createElement("div"));
  root.className = "opa opa-lottery";
  root.innerHTML = '<div></div><div class="opa-spoken" aria-live="polite"></div>';
  let pressedAt = -Infinity;

  const press = (button, event) => {
    const sinceShown = event.timeStamp - root.shownAt;
    const isLeftOver = sinceShown < (event.detail > 1 ? AFTER_PRESS : AFTER_SHOWING);
    if (!button || isLeftOver || event.timeStamp - pressedAt < AFTER_PRESS) return;
    pressedAt = event.timeStamp;
    root.report("press", { id: root.dataset.id, choice: button.dataset.choice });
    button.classList.add("opa-pressed");
    const late = root.querySelector(".opa-late");
    setTimeout(() => { late.hidden = false; }, PATIENCE); // by then a reply has taken it off the page
  };

  const onKey = (event) => {
    if (!root.isConnected) return removeEventListener("keydown", onKey);
    const isBusy = event.target.closest("input, textarea") || document.querySelector("[role=dialog]");
    if (isBusy || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.repeat) {
      if (event.key === "Enter" && root.contains(event.target)) event.preventDefault(); // it would click again
      return;
    }
    const buttons = [...root.querySelectorAll("[data-choice]")];
    // A Persian keyboard sends other letters and digits, so there the key's place counts.
    const key = /^[ -~]$/.test(event.key) ? event.key.toUpperCase() : event.code.replace(/^(Digit|Key)/, "");
    press(buttons.find((button) => button.getAttribute("aria-keyshortcuts") === key), event);
  };

  root.onclick = (event) => press(event.target.closest("[data-choice]"), event);
  addEventListener("keydown", onKey);
  return root;
}

export default function ({ data, parentElement, setStateValue }) {
  const root = parentElement.querySelector(".opa-lottery") ?? mount(parentElement);
  root.report = setStateValue;
  if (root.dataset.id === data.id) return;
  const focused = root.querySelector("[data-choice]:focus-visible")?.dataset.choice;
  const isNextQuestion = !root.dataset.id || root.querySelector(".opa-pressed");
  root.dataset.id = data.id;
  root.firstChild.innerHTML = data.html;
  root.lastChild.textContent = data.spoken;
  root.shownAt = performance.now();
  if (focused) root.querySelector(`[data-choice=${focused}]`)?.focus();
  // On a small screen the expert may have scrolled down to answer, and would miss what the next question is about.
  const top = root.querySelector(".opa-error") ?? root.querySelector(".opa-topic, h1");
  if (isNextQuestion) requestAnimationFrame(() => top.scrollIntoView({ block: "nearest" }));
}
