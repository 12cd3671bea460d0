// Who decides, and the language of their pages.
/* global make, box, choice, labelled, section, hint, listRows */

const WHO_DECIDES = {
  solo: ["Just me", "You rank straight away. Others can be invited later."],
  named: ["Named people", "Each gets a private link and QR code, and can count more or less."],
  link: ["Whoever has the link", "One link and QR code, for a room or a mailing list."],
};

function whoDecides(form) {
  const options = Object.entries(WHO_DECIDES).map(([value, [title, about]]) => {
    const pick = () => {
      form.draft.who_decides = value;
      form.edited(0);
      form.draw();
    };
    return choice("who", value, form.draft.who_decides === value, pick, title, make("small", {}, about));
  });
  return make("div", { className: "choices", role: "radiogroup", ariaLabel: "Who decides" }, ...options);
}

function namedPeople(form) {
  const ownSeat = form.draft.experts.find(({ name }) => ["Organiser", "Me"].includes(name));
  const help = [
    form.isNew ? "List yourself too, if you take part." : "Panel has the links.",
    ownSeat && `“${ownSeat.name}” is your own seat. Type your name there, for the report.`,
    "Importance 1 counts most, and equal numbers count equally.",
  ];
  return make("div", {}, hint(help.filter(Boolean).join(" ")), ...listRows(form, "experts"));
}

function languageMenu(form) {
  const menu = box(form, form.draft, "language", { tag: "select", id: "language" });
  const options = Object.entries(form.languages).map(([value, name]) => make("option", { value }, name));
  menu.append(...options);
  menu.value = form.draft.language;
  return labelled("Language of the experts' pages", menu, "They can switch. The names and notes that you type are not translated.");
}

export function panelSection(form) {
  const people = form.draft.who_decides === "named" && namedPeople(form);
  return section("Who decides", form.isNew && whoDecides(form), make("div", { className: "pair below" }, people, languageMenu(form)));
}
