"""Made-up studies for an expert's pages, and a way to read those pages."""

import html
import re

from opapr_core import Study
from opapr_core.study.tradeoffs import Swing, TradeOff
from tests.cases import laptop_data, small_study

PRICE_OR_KEYBOARD = TradeOff(Swing("Price", 2, 4), Swing("Keyboard", 2, 4))
"""In the laptop study: €950 with Damson's keyboard, or €1,240 with Birch's."""


def words(markup):
    """The text of some HTML, with single spaces."""
    text = re.sub(r"<[^>]*>", " ", re.sub(r"</?(b|bdi)>", "", markup))
    return " ".join(html.unescape(text).split())


def page_text(app):
    bodies = [element.proto.body for element in app.get("html")]
    return words(" ".join(body for body in bodies if body.startswith("<div")))


def buttons(app):
    return [button.label for button in app.button]


def press(app, label):
    return next(button for button in app.button if button.label == label).click().run()


def unranked(study=None, expert="Finance"):
    return (study or small_study()).with_expert(expert, attribute_ranks={}, alternative_ranks={}, submitted=False)


def one_list(size=10, **elicitation):
    return Study.from_dict(
        {
            "format": 2,
            "title": "Risks",
            "brief": "Which of these should worry us most?",
            "attributes": [{"name": "Overall"}],
            "alternatives": [{"name": f"Risk {chr(65 + n)}"} for n in range(size)],
            "experts": [
                {"name": name, "rank": 1, "attribute_ranks": {}, "alternative_ranks": {}, "submitted": False}
                for name in ("Finance", "Legal")
            ],
            "elicitation": {"questions": 0} | elicitation,
        }
    )


def all_measured():
    data = laptop_data()
    del data["attributes"][2]
    data["experts"][0] |= {"attribute_ranks": {}, "alternative_ranks": {}, "submitted": False}
    return Study.from_dict(data)
