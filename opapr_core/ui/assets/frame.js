// Runs once in each tab, on every page. It travels inside a script tag, so it must hold no "less than" sign.
window.opapr ??= (() => {
  // Streamlit shows its state only in attributes that are meant for its own tests. Any state that is missing, or is
  // not named here, counts as connected and idle, and so blocks nothing.
  const app = document.querySelector('[data-testid="stApp"]') ?? document.body;
  const OFFLINE = ["PINGING_SERVER", "CONNECTING", "DISCONNECTED_FOREVER"];
  const RUNNING = ["running", "rerunRequested"];
  const isOffline = () => OFFLINE.includes(app.getAttribute("data-test-connection-state"));
  const isRunning = () => RUNNING.includes(app.getAttribute("data-test-script-state"));
  let stage = "online"; // then "offline", "asked" to run again, "running", and "online" once more

  // Streamlit's own key for running the page again.
  function rerun() {
    for (const type of ["keydown", "keyup"]) {
      document.body.dispatchEvent(new KeyboardEvent(type, { key: "r", code: "KeyR", keyCode: 82, bubbles: true }));
    }
  }

  // History. Only a move to another page that the user asked for adds an entry. Back would be trapped by any other.
  let hasActed = false;
  for (const type of ["click", "keydown"]) addEventListener(type, () => (hasActed = true), { capture: true });
  addEventListener("popstate", () => (hasActed = false));
  const pushState = history.pushState.bind(history);
  history.pushState = (state, unused, url) => {
    const isAnotherPage = new URL(url, location.href).pathname !== location.pathname;
    if (isAnotherPage && hasActed && stage === "online") pushState(state, unused, url);
    else history.replaceState(state, unused, url);
  };

  // A lost connection. A server that was restarted knows nothing of this tab's buttons until the page has run again.
  const texts = {};
  const setTexts = (translated) => Object.assign(texts, translated);
  const banner = Object.assign(document.createElement("div"), { className: "opa opa-messages opa-offline" });
  banner.setAttribute("role", "alert");
  document.body.append(banner);
  function say(text) {
    const notice = Object.assign(document.createElement("div"), { className: "opa-notice opa-warning" });
    notice.textContent = text;
    banner.replaceChildren(...(text ? [notice] : []));
  }

  let isUnanswered = false; // something was pressed, and no run has ended since
  function follow() {
    if (isOffline()) {
      stage = "offline";
      say(texts.offline);
    } else if (stage === "offline") {
      stage = isRunning() ? "running" : "asked";
      if (stage === "asked") rerun();
    } else if (isRunning()) {
      if (stage === "asked") stage = "running";
    } else if (stage !== "asked") {
      if (stage === "running") say(isUnanswered ? texts.inDoubt : "");
      stage = "online";
      isUnanswered = false;
    }
  }
  const states = ["data-test-connection-state", "data-test-script-state"];
  new MutationObserver(follow).observe(app, { attributeFilter: states });

  function onPress(event) {
    if (!event.isTrusted) return;
    const isInDialog = event.target.closest?.('[role="dialog"]'); // such as Streamlit's own, on the connection
    isUnanswered = true;
    if (isOffline() && !isInDialog) event.stopImmediatePropagation();
    if (!isOffline() && banner.firstChild) say("");
  }
  for (const type of ["click", "keydown"]) addEventListener(type, onPress, { capture: true });

  // The second half of a double tap on a button would land on whatever the page has become by then. A mouse counts
  // its clicks; a finger's are told by time and place.
  const BUTTONS = '[data-testid="stButton"] button, [data-testid="stFormSubmitButton"] button, .setup button';
  let pressed = null;
  function dropSecondTap(event) {
    const isSoon = pressed && 600 > event.timeStamp - pressed.timeStamp;
    const isNear = isSoon && 30 > Math.hypot(event.x - pressed.x, event.y - pressed.y);
    if (isNear && (event.detail > 1 || event.pointerType === "touch")) {
      event.preventDefault();
      event.stopImmediatePropagation();
    } else {
      pressed = event.detail && event.composedPath().some((node) => node.matches?.(BUTTONS)) ? event : null;
    }
  }
  addEventListener("click", dropSecondTap, { capture: true });

  // Downloads.
  const saved = new Set();
  function save(id, name, type, base64) {
    if (saved.has(id)) return;
    saved.add(id);
    const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    const href = URL.createObjectURL(new Blob([bytes], { type }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 600_000);
  }

  return { save, setTexts };
})();
