// The form as a whole. It keeps the draft (draft.py) in the tab's storage, and talks to the server (form.py).
// data: { study, saved: the saved study's draft as JSON, fields, blankRow, plans, languages, reply }
// A reply counts only if nothing was typed since its request; otherwise the next request carries the same pastes.

const PAUSE_BEFORE_REVIEW = 250;
const PATIENCE = 15000;
const NO_ANSWER = "The server has not answered. What you typed is still here: please try again.";
const FACTS_LEFT_OUT = "One list has no table of facts, so saving drops yours. Until then, “Choose between options” brings it back.";

// The tab's storage throws when it is blocked or full. The form then works all the same, until a reload.
function withStorage(use) {
  try {
    return use(sessionStorage) ?? null;
  } catch {
    return undefined;
  }
}

const withoutBlanks = (draft) => JSON.stringify(draft, (_, value) => (value === "" ? undefined : value));

class Form {
  review = { findings: {}, lengths: {}, onlyRanks: false, stale: false };
  outcome = {};
  pastes = [];
  kinds = {};
  mustHaves = [];
  spares = {};
  step = null;
  soughtExpert = "";
  isKept = true;

  constructor(root, data) {
    const { fields, blankRow, plans, languages, saved } = data;
    Object.assign(this, { root, fields, blankRow, plans, languages, saved, isNew: data.study === "new", key: `opapr draft ${data.study}` });
    this.draft = { ...JSON.parse(data.saved), ...JSON.parse(withStorage((storage) => storage.getItem(this.key)) ?? "{}") };
    this.draw();
    this.ask(0);
  }

  byId = (id) => this.spares[id] ?? this.root.getRootNode().getElementById(id);
  isDirty = () => withoutBlanks(this.draft) !== withoutBlanks(JSON.parse(this.saved));

  keep() {
    const write = (storage) => (this.isDirty() ? storage.setItem(this.key, JSON.stringify(this.draft)) : storage.removeItem(this.key));
    this.isKept = withStorage(write) !== undefined;
  }

  tell(kind, lines, more = {}) {
    this.step = { id: newId(), kind, lines, ...more };
  }

  // Undo goes back to the draft as it is now, so it is on offer only until something else is typed.
  keepForUndo(text, more = {}) {
    this.tell("info", [text], { before: structuredClone(this.draft), isFresh: true, ...more });
  }

  edited(pause = PAUSE_BEFORE_REVIEW) {
    this.step = this.step?.isFresh ? { ...this.step, isFresh: false } : null;
    this.outcome = {};
    this.keep();
    showSaving(this);
    this.ask(pause);
  }

  ask(pause) {
    this.waitingFor = null;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.send("review"), pause);
  }

  paste(paste) {
    this.pastes.push(paste);
    this.send("review");
  }

  discard(text) {
    this.keepForUndo(text);
    Object.assign(this, { draft: JSON.parse(this.saved), pastes: [], kinds: {}, mustHaves: [] });
    this.review.stale = false;
    this.edited(0);
    this.draw("save");
  }

  // While it saves, the form takes no input, so a second click saves nothing twice.
  send(action, agreed = []) {
    const { draft, pastes, kinds, mustHaves } = this;
    clearTimeout(this.timer);
    this.waitingFor = newId();
    this.root.inert = action === "save" || action === "leave";
    if (action !== "review" || pastes.length || mustHaves.length) this.timer = setTimeout(() => this.giveUp(), PATIENCE);
    this.report("request", structuredClone({ id: this.waitingFor, action, draft, pastes, kinds, must_haves: mustHaves, agreed }));
  }

  giveUp() {
    this.root.inert = false;
    this.tell("warning", [NO_ANSWER]);
    showSaving(this);
  }

  receive({ saved, reply }) {
    const isAnswer = Boolean(reply) && reply.id === this.waitingFor;
    if (isAnswer && reply.saved) return this.finish(saved);
    if (saved !== this.saved) {
      const follows = !this.isDirty();
      this.saved = saved;
      if (follows) this.draft = JSON.parse(saved);
      if (follows) this.draw();
      if (!this.waitingFor) this.ask(0);
    }
    if (isAnswer) this.take(reply);
  }

  finish(saved) {
    withStorage((storage) => storage.removeItem(this.key));
    if (this.isNew) return this.send("leave");
    this.root.inert = false;
    Object.assign(this, { saved, draft: JSON.parse(saved), pastes: [], kinds: {}, mustHaves: [], ownQuestions: null });
    this.tell("success", ["Saved."], { isFresh: true });
    this.edited(0);
    this.draw("save");
  }

  take({ draft, pasted, refused, findings, lengths, onlyRanks, stale, problems, costs }) {
    const wasSaving = this.root.inert;
    const [paste, before] = [this.pastes.at(-1), this.draft];
    clearTimeout(this.timer);
    this.root.inert = false;
    if (this.step?.lines[0] === NO_ANSWER) this.step = null;
    Object.assign(this, { waitingFor: null, pastes: [], kinds: {}, mustHaves: [], review: { findings, lengths, onlyRanks, stale } });
    if (wasSaving || problems || costs) this.outcome = { problems, costs };
    if (refused) this.tell("error", refused);
    if (pasted) this.tell("info", pasted.lines, { before, paste, other: pasted.other_way, preview: pasted.preview });
    if (draft) {
      this.draft = paste?.into === "table" ? draft : { ...draft, ...(before.table && { table: before.table }) };
      this.keep();
      this.draw(paste && paste.into === "name" && !this.draft[paste.list].some(({ id }) => id === paste.row) ? `${paste.list}-spare` : undefined);
    }
    this.refresh();
    if (pasted?.was_table) this.byId("facts").parentElement.scrollIntoView({ block: "start" });
    if (pasted?.was_table) this.root.querySelector(".facts select[aria-invalid], .facts select")?.focus({ preventScroll: true });
    if (wasSaving) this.byId("outcome").firstChild?.focus();
  }

  // Run a redraw, and put the cursor back where it was, or in the box with the given id.
  keepingFocus(redraw, focus) {
    const active = this.root.getRootNode().activeElement;
    const { id, selectionStart, selectionEnd } = active ?? {};
    const scrolled = this.root.querySelector(".scroll")?.scrollLeft;
    redraw();
    this.root.querySelector(".scroll")?.scrollTo(scrolled ?? 0, 0);
    if (!focus && active?.isConnected) return;
    const node = this.byId(focus ?? id);
    node?.focus({ preventScroll: true });
    if (!focus && Number.isInteger(selectionStart)) node?.setSelectionRange(selectionStart, selectionEnd);
  }

  drawFacts = () => {
    this.keepingFocus(() => this.byId("facts")?.replaceChildren(factsGrid(this)));
    this.refresh();
  };

  draw(focus) {
    const redraw = () => {
      this.root.replaceChildren(...parts(this).filter(Boolean));
      this.refresh();
    };
    this.keepingFocus(redraw, focus);
  }

  refresh() {
    this.keepingFocus(() => {
      if (!this.draft.one_list) showFindings(this, this.byId("remarks"));
      showRuledOut(this);
      showPlans(this);
      showSaving(this);
    });
  }
}

function purpose(form) {
  const pick = (oneList) => () => {
    const plan = planOf(form);
    const hadTheUsualPlan = form.isNew && plan === plansOf(form)[0].name;
    form.draft.one_list = oneList;
    if (hadTheUsualPlan || (plan !== "own" && planOf(form) === "own")) takePlan(form, plansOf(form)[0].name);
    form.edited(0);
    form.draw();
  };
  const option = (oneList, title, about) => choice("purpose", oneList, form.draft.one_list === oneList, pick(oneList), title, make("small", {}, about));
  const options = [
    option(false, "Choose between options", "Laptops, suppliers or sites, compared in several ways."),
    option(true, "Weigh one list", "Criteria, risks or barriers, each given a weight."),
  ];
  return make("div", { className: "choices", role: "radiogroup", ariaLabel: "Kind of study" }, ...options);
}

// A saved list may have notes of its own, which stay.
function leavesFactsOut({ attributes }) {
  const hasFacts = ({ values, notes }) => Object.values({ ...notes, ...values }).some(Boolean);
  return attributes.some((column) => hasFacts(column) && (attributes.length > 1 || column.was === null));
}

function parts(form) {
  const { draft } = form;
  const pair = (...sides) => make("div", { className: "pair" }, ...sides);
  const title = box(form, draft, "title", { id: "title", placeholder: draft.one_list ? "Risks to the launch" : "A new laptop" });
  const brief = box(form, draft, "brief", { id: "brief", tag: "textarea", rows: 1 });
  const top = pair(
    labelled("Title", title, "What is being decided. It heads the report."),
    labelled("Brief for the experts", brief, "Optional. They read it first: the purpose, and what to keep in mind."),
  );
  const factsHelp = "Optional. Numbers with a direction make an attribute measured, so nobody has to rank it. Where experts judge, they see your notes.";
  const [members, groups] = membersAndGroups(form);
  const grouped = groups && make("div", { className: "pair with-groups" }, groups, members);
  const lists = draft.one_list
    ? [leavesFactsOut(draft) && notice("warning", [FACTS_LEFT_OUT]), grouped ?? pair(members)]
    : [
        tableBox(form),
        pair(listTable(form, "alternatives"), !grouped && members),
        grouped,
        section("Facts", hint(factsHelp), make("div", { id: "facts" }, factsGrid(form)), make("div", { id: "remarks", ariaLive: "polite" })),
      ];
  return [purpose(form), top, ...lists, ruledOutSection(form), panelSection(form), questionsSection(form), make("div", { id: "outcome", role: "alert" }), saveBar(form)];
}

export default function ({ data, parentElement, setTriggerValue }) {
  let root = parentElement.querySelector(".setup");
  if (!root) {
    root = parentElement.appendChild(make("div", { className: "setup" }));
    root.onkeydown = (event) => event.stopPropagation(); // Streamlit would take a typed R for its shortcut
    root.form = new Form(root, data);
  }
  root.form.report = (name, value) => root.isConnected && setTriggerValue(name, value);
  root.form.receive(data);
}
