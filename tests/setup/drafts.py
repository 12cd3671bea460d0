"""Drafts, as a user would type and paste them. All the data is made up."""

import pytest

from opapr_core.study import StudyError
from opapr_core.study.editing.outline import outline_of
from opapr_core.study.editing.revision import new_study
from opapr_core.ui.analyst.setup import plans
from opapr_core.ui.analyst.setup.draft import Draft, as_typed, blank_draft, draft_of
from opapr_core.ui.analyst.setup.parsing import checked_outline
from opapr_core.ui.analyst.setup.pasting import Paste, apply_paste

TABLE = (
    "Laptop\tPrice\tBattery (h)\tKeys\nAster\t1.240,50 €\t11\tShallow\nBirch\t1.330 €\t8,5\tFirm\nCedar\t950 €\t\t\n"
)


def pasted(text, draft=None, into="table", **place):
    draft = draft or blank_draft().model_copy(update={"title": "Laptops"})
    apply_paste(draft, Paste(text=text, into=into, **place))
    return draft


def directed(draft, *kinds):
    for column, kind in zip(draft.attributes, kinds, strict=False):
        column.kind = kind
    return draft


def made(draft):
    return new_study(checked_outline(draft))


def problems(draft):
    with pytest.raises(StudyError) as caught:
        checked_outline(draft)
    return list(caught.value.problems)


def opened(study):
    """As it comes back from the browser."""
    return Draft.model_validate_json(draft_of(outline_of(study)).model_dump_json())


def names(rows):
    return [row.name for row in rows]


def one_list(**fields):
    """The form after a click on "Weigh one list"."""
    draft = blank_draft().model_copy(update={"title": "Barriers", "one_list": True, **fields})
    draft.questions |= as_typed(plans.FOR_ONE_LIST[0].settings)
    return draft
