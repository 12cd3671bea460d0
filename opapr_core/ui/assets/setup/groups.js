// Groups of attributes, or of the items of one list: a list of their names, and a menu of them beside each member.
/* global make, button, blankRow, listTable */

export const memberList = (draft) => (draft.one_list ? "alternatives" : "attributes");
export const groupList = (draft) => (draft.one_list ? "item_groups" : "attribute_groups");
export const hasGroups = (draft) => draft[groupList(draft)].length > 0;

function fillMenu(menu, draft) {
  const groups = draft[groupList(draft)].filter((group) => group.name.trim() || group.id === menu.member.group);
  const options = groups.map(({ id, name }) => make("option", { value: id }, name.trim() || "(no name)"));
  menu.replaceChildren(make("option", { value: "" }, "No group"), ...options);
  menu.value = menu.member.group;
}

export function groupMenu(form, member, label) {
  const menu = make("select", { id: `${member.id}-group`, ariaLabel: `Group of ${label}`, className: "group", member });
  menu.onchange = () => {
    member.group = menu.value;
    form.edited(0);
  };
  fillMenu(menu, form.draft);
  return menu;
}

export function refreshGroupMenus(form) {
  for (const menu of form.root.querySelectorAll("select.group")) fillMenu(menu, form.draft);
}

// A member that is typed at the end of the list joins the group of the one above it, unless another was chosen.
export function joinLastGroup(form, member) {
  member.group ||= form.draft[memberList(form.draft)].at(-1)?.group ?? "";
  refreshGroupMenus(form);
}

// The members of a removed group stay, each on its own.
export function disband(draft, group) {
  for (const member of draft[memberList(draft)]) {
    if (member.group === group.id) member.group = "";
  }
}

// The list that can be grouped, with its groups beside it once it has any.
export function membersAndGroups(form) {
  const { draft } = form;
  const members = listTable(form, memberList(draft));
  if (hasGroups(draft)) return [members, listTable(form, groupList(draft))];
  const start = () => {
    const group = blankRow(form);
    draft[groupList(draft)].push(group);
    form.draw(`${group.id}-name`);
  };
  members.append(button("Put them in groups", start, { className: "link", id: "start-groups" }));
  return [members];
}
