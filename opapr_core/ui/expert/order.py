"""The list to put in order. The browser knows items by keys, so a half-made order survives a renaming."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import streamlit as st

from opapr_core.study import StudyError
from opapr_core.ui.expert.lists import GroupList, ListToRank, MemberList, Ranking
from opapr_core.ui.kit.components import component
from opapr_core.ui.kit.current import Visit
from opapr_core.ui.kit.session import action
from opapr_core.words.language import _, ngettext


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _reasons(listing: ListToRank) -> dict[str, dict[str, str]]:
    """The ways of giving an item no place, each with what it does to the result."""
    unknown = {
        "choice": _("I cannot judge this one"),
        "heading": _("I cannot judge these"),
        "effect": _("Counts as the average of the others."),
        "shortcut": "?",
    }
    if listing.is_by_importance:
        choice, heading = _("It does not matter at all"), _("These do not matter at all")
    else:
        choice = _("It is useless on {attribute}", attribute=listing.attribute)
        heading = _("Useless on {attribute}", attribute=listing.attribute)
    useless = {"choice": choice, "heading": heading, "effect": _("Counts as zero."), "shortcut": "0"}
    return {"unknown": unknown, "useless": useless} if listing.allows_unknown else {"useless": useless}


def _words(listing: ListToRank) -> dict[str, object]:
    """Every text that the script shows. It fills in {place} itself."""
    reasons, counts = _reasons(listing), range(1, len(listing.names) + 1)
    keys = [
        _("Keyboard: Tab to an item. Enter numbers it, ↑ and ↓ move it, and T ties it with the one above."),
        *(_("The key {key} says “{choice}”.", key=way["shortcut"], choice=way["choice"]) for way in reasons.values()),
    ]
    return {
        "top": _("Most important") if listing.is_by_importance else _("Best"),
        "bottom": _("Least important") if listing.is_by_importance else _("Worst"),
        "reasons": reasons,
        "up": _("Move up"),
        "down": _("Move down"),
        # Translators: a small button. Keep it short.
        "tie": _("Tie"),
        "tieWithAbove": _("Tie with the one above"),
        "more": _("More"),
        "putBack": _("Put back"),
        "place": _("place {place}", place="{place}"),
        "tiedPlace": _("place {place}, tied", place="{place}"),
        "noPlace": _("no place yet"),
        "stillToTap": [ngettext("{count} still to tap", "{count} still to tap", count) for count in counts],
        "unsaved": _("Not saved yet"),
        "save": _("Save this order"),
        "again": _("Start again"),
        "untouched": _("You have not put these in order. They start in a random one."),
        "unfinished": _("Not all have a number yet. The rest would come last, in the order shown."),
        "insist": _("Yes, this order is my opinion"),
        "keys": " ".join(keys),
    }


def _reported_ranking(reported: Any, names: Mapping[str, str]) -> Ranking:
    try:
        places = {names[key]: place for place, tier in enumerate(reported["tiers"], 1) for key in tier}
        return Ranking(places, tuple(names[key] for key in reported["unknown"]))
    except (TypeError, KeyError):
        raise StudyError(_("The order could not be read. Please reload the page.")) from None


def _keys(here: Visit, listing: ListToRank) -> tuple[object, Mapping[str, str]]:
    """The list's key, and each item's. A group has no stored key, so it goes by its name."""
    keys, attribute = here.snapshot.keys, listing.attribute
    if isinstance(listing, GroupList):
        return ("groups",), {name: name for name in listing.names}
    of_items = keys.attributes if attribute is None else keys.alternatives
    if isinstance(listing, MemberList):
        return ("group", listing.group), of_items
    return attribute and keys.attributes[attribute], of_items


def order(here: Visit, listing: ListToRank, confirmed: Callable[[Ranking], object], *, focus: bool) -> None:
    """Show the list, and call `confirmed` when the expert saves it. `focus` moves the keyboard to its first item."""
    list_key, key_of = _keys(here, listing)

    def keyed(names: Iterable[str]) -> list[str]:
        return [key_of[name] for name in names]

    named = listing.start()
    tiers = [keyed(tier) for tier in named.pop("tiers")]
    data = {
        "draft": f"opapr order {_digest(here.key, list_key)}",
        "saved": _digest([sorted(tier) for tier in tiers], sorted(keyed(listing.saved.unknown))),
        "items": [{"key": key_of[name], "name": name, "facts": listing.facts(name)} for name in listing.names],
        "start": {"tiers": tiers} | {part: keyed(names) for part, names in named.items()},
        "added": keyed(listing.added),
        "words": _words(listing),
    }
    stamp = _digest(data)

    def receive() -> None:
        reported = st.session_state["order"].get("order")
        if isinstance(reported, Mapping) and reported.get("id") == stamp:  # and not a late click on the list before
            confirmed(_reported_ranking(reported, {key: name for name, key in key_of.items()}))

    component("order")(key="order", data=data | {"id": stamp, "focus": focus}, on_order_change=action(receive))
