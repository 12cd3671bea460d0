"""Reading a PDF back, and the made-up studies that the tests of reports share."""

import io
import json

from pypdf import PdfReader

from opapr_core import Study
from opapr_core.study.editing.edits import set_aside_responses
from opapr_core.study.tradeoffs import Swing, TradeOff
from tests.cases import laptop_study


def pages(data):
    """Each page's text, without its footer. Whatever the document, its pages must be numbered in order."""
    parts = [page.extract_text().rstrip().rpartition("\n") for page in PdfReader(io.BytesIO(data)).pages]
    assert all(f"Page {n} of {len(parts)}" in footer for n, (_, _, footer) in enumerate(parts, 1))
    return [" ".join(body.split()) for body, _, _ in parts]


def text_of(data):
    return " ".join(pages(data))


def attached(data):
    return Study.from_dict(json.loads(PdfReader(io.BytesIO(data)).attachments["study.json"][0]))


def says(text, sentence):
    """A line may break inside a word or after a hyphen, so spaces do not count."""
    return "".join(sentence.split()) in "".join(text.split())


def laptop_with_tradeoffs():
    """One person's three trade-offs, of which the last is set aside. Price matters far more than its rank says."""
    study = laptop_study()
    for price, other in (
        ((2, 3), Swing("Battery", 1, 4)),
        ((3, 4), Swing("Keyboard", 1, 4)),
        ((1, 4), Swing("Battery", 2, 3)),
    ):
        study = study.with_answer("Me", TradeOff(Swing("Price", *price), other), "first")
    return set_aside_responses(study, study.responses("Me")[2:], "A value changed")


TRADEOFF = "Price €1,150 with Battery 6 h", "Price €1,240 with Battery 16 h", "first"
SET_ASIDE = "Chose Price €950 with Battery 10 h over Price €1,850 with Battery 15 h", "A value changed"
