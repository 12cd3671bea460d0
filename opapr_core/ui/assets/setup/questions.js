// Which questions the experts get after ranking: a few plans, and their numbers under Advanced.

const STRATEGIES = { random: "Random split", focused: "Focused: stops once first place cannot change", paper: "The paper's draw" };

const FIRMNESS = {
  1: "Exact: never a different order",
  0.9: "Firm: a rare swap",
  0.8: "Usual: neighbours may swap",
  0.6: "Rough: a few places either way",
  0.4: "Shaky: first impressions",
};

const plansOf = (form) => form.plans[form.draft.one_list ? "list" : "choice"];

function planOf(form) {
  const { questions } = form.draft;
  const matches = ({ settings }) => Object.entries(settings).every(([key, value]) => questions[key]?.trim() === value);
  return plansOf(form).find(matches)?.name ?? "own";
}

function takePlan(form, name) {
  Object.assign(form.draft.questions, plansOf(form).find((plan) => plan.name === name).settings);
}

function firmness(form) {
  const { questions } = form.draft;
  const saved = JSON.parse(form.saved).questions.reliability;
  const choices = Object.entries({ [saved]: `This study's own: ${saved}`, ...FIRMNESS }).sort(([a], [b]) => b - a);
  const menu = box(form, questions, "reliability", { tag: "select", id: "reliability" });
  menu.append(...choices.map(([value, text]) => make("option", { value, selected: value === questions.reliability }, text)));
  const help = "Would the experts rank the alternatives the same way next week? The less firm, the less sure the recommendation. Facts are not affected.";
  return labelled("How firm are the rankings?", menu, help);
}

function advanced(form) {
  const { questions, one_list: oneList } = form.draft;
  const after = () => showPlans(form);
  const number = (key, label, help) => labelled(label, box(form, questions, key, { id: key, inputMode: "decimal", after }), help);
  const strategy = box(form, questions, "strategy", { tag: "select", id: "strategy", after });
  const hasFocused = JSON.parse(form.saved).questions.strategy === "focused"; // only a study that has it is offered it
  const strategies = Object.entries(STRATEGIES).filter(([value]) => value !== "focused" || hasFocused);
  strategy.append(...strategies.map(([value, text]) => make("option", { value, selected: value === questions.strategy }, text)));
  const fields = [
    !oneList && firmness(form),
    labelled("Strategy", strategy, "How the lotteries are chosen."),
    number("questions", oneList ? "Lotteries" : "Lotteries per attribute", "Asked by the strategy. More give narrower ranges."),
    number("adaptive", "Adaptive lotteries", "The most for each expert, after those. They stop when the race is settled."),
    !oneList && number("tradeoffs", "Trade-offs", "The most for each expert, after the lotteries. They stop likewise."),
    number("confidence", "Settled at", "The chance, between 0 and 1, that the leader is best or nearly so."),
    number("checks", "Check questions", "They have a known answer, reveal careless replies, and change no weight."),
    number("seed", "Seed", "The same seed and answers always give the same questions."),
    number("lipschitz", "G", "The most that one step up a ranking can be worth. 1 is no limit."),
    number("aversion", "Risk aversion (CARA)", "If given, G is that curve's steepest slope. 0 is a straight line, 3 is cautious."),
  ];
  const details = make("details", { open: form.advancedOpen }, make("summary", {}, "Advanced"), make("div", { className: "fields" }, ...fields));
  details.ontoggle = () => (form.advancedOpen = details.open);
  return details;
}

function questionsSection(form) {
  const oneList = form.draft.one_list;
  const own = { name: "own", label: "This study's own settings", about: "They are under Advanced." };
  const choices = [...plansOf(form), own].map(({ name, label, about }) => {
    const pick = () => {
      if (name === "own") Object.assign(form.draft.questions, form.ownQuestions);
      else takePlan(form, name);
      form.edited(0);
      form.draw();
    };
    return choice("plan", name, false, pick, label, make("small", {}, about), make("small", { id: `length-${name}`, className: "length" }));
  });
  const lottery = "A lottery is a choice between a sure thing and a gamble.";
  const help = oneList ? lottery : `${lottery} A trade-off asks which of two gains matters more.`;
  const plans = make("div", { className: "choices", role: "radiogroup", ariaLabel: "Questions after ranking" }, ...choices);
  const onlyRanks = Object.assign(hint("A list in groups has no lotteries: experts rank the groups and their members."), { id: "only-ranks" });
  return section("Questions after ranking", onlyRanks, make("div", { id: "plans" }, hint(help), plans, advanced(form)));
}

// Settings that match no plan stay on offer after another plan is tried.
function showPlans(form) {
  const plan = planOf(form);
  form.byId("only-ranks").hidden = !form.review.onlyRanks;
  form.byId("plans").hidden = form.review.onlyRanks;
  if (plan === "own") form.ownQuestions = Object.fromEntries(Object.keys(plansOf(form)[0].settings).map((key) => [key, form.draft.questions[key]]));
  form.byId(`plan-${plan}`).checked = true;
  form.byId("plan-own").parentElement.hidden = !form.ownQuestions;
  form.byId("lipschitz").disabled = Boolean(form.draft.questions.aversion?.trim());
  for (const name of [...plansOf(form).map((each) => each.name), "own"]) {
    form.byId(`length-${name}`).textContent = name === "own" && plan !== "own" ? "" : (form.review.lengths[name] ?? "");
  }
}

