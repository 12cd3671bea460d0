"""Which way the numbers run: a switch for ranks or scores, and a direction for each attribute that holds values."""

from collections.abc import Sequence
from html import escape
from itertools import islice

import streamlit as st

from opapr_core.formats import remarks
from opapr_core.formats.choices import Way
from opapr_core.formats.layouts.list_numbers import ListNumbers
from opapr_core.formats.readers.sheets import as_text
from opapr_core.study import Study
from opapr_core.ui.analyst.importing.draft import ImportDraft, as_label
from opapr_core.ui.kit import markup
from opapr_core.words.language import isolated

_OF_VALUES: dict[Way, str] = {"higher": "Higher is better", "lower": "Lower is better", "ranks": "These are ranks"}
_OF_IMPORTANCE: dict[Way, str] = {"ranks": "Ranks: 1 counts most", "higher": "Weights: larger counts more"}
_OF_LISTS: dict[Way, str] = {"ranks": "Ranks: 1 is best", "higher": "Scores: higher is better"}
_SENTENCES = 3


def _holds_values(scale: ListNumbers, scales: Sequence[ListNumbers], draft: ImportDraft) -> bool:
    """Return True if a list holds values. Beside other values, numbers that make no ranking are likely to."""
    if scale.kind != "alternatives" or scale.is_alone:
        return False
    others_do = any(other.direction_is_unknown for other in scales if other.kind == "alternatives")
    return (
        scale.lists.are_values
        or scale.direction_is_unknown
        or scale.name in draft.valued
        or (others_do and scale.looks_odd)
    )


def valued(scales: Sequence[ListNumbers], draft: ImportDraft) -> list[ListNumbers]:
    """Return the attributes whose numbers are values, such as prices."""
    return [scale for scale in scales if _holds_values(scale, scales, draft)]


def judged(scales: Sequence[ListNumbers], draft: ImportDraft) -> list[ListNumbers]:
    """Return the lists of alternatives whose numbers could be ranks or scores."""
    lists = [scale for scale in scales if scale.kind == "alternatives" and scale.lists.cells]
    numbered = [scale for scale in lists if scale.lists.seems_upward or not scale.lists.are_places]
    return [scale for scale in numbered if not _holds_values(scale, scales, draft)]


def _sample(scale: ListNumbers) -> str:
    cells = [
        f"{isolated(name)}: {isolated(as_text(cell.value))}"
        for _, name, cell in islice(scale.cells(), min(scale.size, 4))
    ]
    return " · ".join(cells) + (" …" if scale.size > len(cells) else "")


def _ask(
    scale: ListNumbers, draft: ImportDraft, options: dict[Way, str], shown: Way | None, title: str, line: str
) -> Way | None:
    with st.container(horizontal=True, vertical_alignment="center"):
        markup.html(f'{markup.name(title)}<div class="opa-note">{escape(line)}</div>', "opa-import-name")
        way = st.radio(
            f"Which way {as_label(title)} runs",
            list(options),
            list(options).index(shown) if shown in options else None,
            options.__getitem__,
            key=draft.key("way", scale.kind, scale.name),
            horizontal=True,
            label_visibility="collapsed",
        )
    if way is not None and way != shown:
        draft.choose(better={**draft.choices.better, scale.name: way})
    return way


def ask_directions(scales: Sequence[ListNumbers], draft: ImportDraft, study: Study | None) -> list[str]:
    """Ask which way each attribute that holds values runs. Returns the names of those still without an answer."""
    own = valued(scales, draft)
    if not own:
        return []
    markup.heading("Which way is better?")
    markup.note("These hold values, such as prices or sizes. The wrong direction would put the worst option first.")
    undecided = []
    for scale in own:
        shown = draft.choices.better.get(scale.name) or scale.lists.better
        is_read = shown is not None and study is not None and scale.name in study.measured_names
        line = remarks.ends_of(study.attribute(scale.name)) if study and is_read else _sample(scale)
        options = {way: text for way, text in _OF_VALUES.items() if way != "ranks" or not scale.lists.better}
        if _ask(scale, draft, options, shown, scale.name, line[:1].upper() + line[1:]) is None:
            undecided.append(scale.name)
    tip = "For all that have no direction yet."
    if len(undecided) > 2 and st.button("Higher is better for the rest", help=tip, key=draft.key("the rest")):
        draft.edition += 1
        draft.choose(better={**draft.choices.better, **dict.fromkeys(undecided, "higher")})
    return undecided


def _ask_ranks_or_scores(lists: Sequence[ListNumbers], draft: ImportDraft) -> None:
    ways = {scale.way for scale in lists}
    is_open = any(scale.looks_odd and not (scale.chosen_way or scale.lists.better) for scale in lists)
    shown = ways.pop() if len(ways) == 1 and not is_open else None
    way = st.radio(
        "The numbers in the lists are",
        list(_OF_LISTS),
        list(_OF_LISTS).index(shown) if shown in _OF_LISTS else None,
        _OF_LISTS.__getitem__,
        key=draft.key("scores"),
        horizontal=True,
        help="Marks out of 5 or 10 can look just like ranks. Choose whichever makes the sentence above true.",
    )
    if way is not None and way != shown:
        names = dict.fromkeys(scale.name for scale in lists)
        better = {name: own for name, own in draft.choices.better.items() if name not in names}
        ranks: dict[str, Way] = dict.fromkeys(names, "ranks")
        draft.choose(scores=way == "higher" or None, better=better if way == "higher" else better | ranks)


def _ask_importance(scales: Sequence[ListNumbers], draft: ImportDraft) -> None:
    titles = {kind: f"The {kind}' importance" for kind in ("experts", "groups", "attributes")}
    for scale in (scale for scale in scales if scale.kind in titles and scale.lists.cells):
        has_a_sign = scale.lists.seems_upward or scale.lists.may_be_weights or scale.lists.better
        if scale.looks_odd or scale.direction_is_unknown or has_a_sign:
            is_open = (
                scale.way == "ranks" and not scale.chosen_way and (scale.looks_odd or not scale.lists.may_be_weights)
            )
            _ask(scale, draft, _OF_IMPORTANCE, None if is_open else scale.way, titles[scale.kind], _sample(scale))


def read_back(scales: Sequence[ListNumbers], draft: ImportDraft, study: Study | None) -> None:
    """Say in words who ranks what first, above the switches that would reverse it."""
    lists = judged(scales, draft)
    sentences = list(islice(remarks.lists_in_words(study), _SENTENCES)) if study else []
    weights = list(remarks.importance_in_words(study)) if study else []
    if sentences or weights:
        markup.heading("Is this what the file means?")
    if sentences:
        markup.html(f'<div class="opa-finding">{escape(sentences[0])}</div>' + "<br>".join(map(escape, sentences[1:])))
    if lists:
        _ask_ranks_or_scores(lists, draft)
    if weights:
        markup.html("<br>".join(map(escape, weights)))
    _ask_importance(scales, draft)
