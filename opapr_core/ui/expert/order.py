"""The list to put in order. The browser knows items by keys, so a half-made order survives a renaming."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import streamlit as st

from opapr_core.study import StudyError
from opapr_core.ui.expert.lists import ListToRank, Placing
from opapr_core.ui.kit.components import component
from opapr_core.ui.kit.current import Visit
from opapr_core.ui.kit.session import action


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _words(listing: ListToRank) -> dict[str, object]:
    top, bottom = ("Most important", "Least important") if listing.is_by_importance else ("Best", "Worst")
    reasons = ", ".join(f"{reason['shortcut']} says “{reason['choice']}”" for reason in listing.reasons.values())
    return {
        "top": top,
        "bottom": bottom,
        "reasons": listing.reasons,
        "untouched": "You have not put these in order. They start in a random one.",
        "unfinished": "Not all have a number yet. The rest would come last, in the order shown.",
        "keys": "Keyboard: Tab to an item. Enter numbers it, ↑ and ↓ move it, T ties it with the one above, "
        f"{reasons}.",
    }


def _placing(reported: Any, names: Mapping[str, str]) -> Placing:
    try:
        places = {names[key]: place for place, tier in enumerate(reported["tiers"], 1) for key in tier}
        return Placing(places, tuple(names[key] for key in reported["unknown"]))
    except (TypeError, KeyError):
        raise StudyError("The order could not be read. Please reload the page.") from None


def order(here: Visit, listing: ListToRank, confirmed: Callable[[Placing], object], *, focus: bool) -> None:
    keys = here.snapshot.keys
    key_of = keys.attributes if listing.is_of_attributes else keys.alternatives

    def keyed(names: Iterable[str]) -> list[str]:
        return [key_of[name] for name in names]

    named = listing.start()
    tiers = [keyed(tier) for tier in named.pop("tiers")]
    data = {
        "draft": f"opapr order {_digest(here.key, keys.attributes.get(listing.name))}",
        "saved": _digest([sorted(tier) for tier in tiers], sorted(keyed(listing.saved.unknown))),
        "items": [{"key": key_of[name], "name": name, "facts": "\n".join(f)} for name, f in listing.items.items()],
        "start": {"tiers": tiers} | {part: keyed(names) for part, names in named.items()},
        "added": keyed(listing.added),
        "words": _words(listing),
    }
    stamp = _digest(data)

    def receive() -> None:
        reported = st.session_state["order"].get("order")
        if isinstance(reported, Mapping) and reported.get("id") == stamp:  # and not a late click on the list before
            confirmed(_placing(reported, {key: name for name, key in key_of.items()}))

    component("order")(key="order", data=data | {"id": stamp, "focus": focus}, on_order_change=action(receive))
