"""Right-to-left names keep their places in every sentence of every section."""

import io
import re
from dataclasses import replace

import pytest
from pypdf import PdfReader

from opapr_core.examples.demo import demo_study
from opapr_core.report import inputs
from opapr_core.report.assembly import assemble, data_blocks, gather
from opapr_core.report.charts import Chart, Panels
from opapr_core.report.files import report_bytes
from opapr_core.report.renderers.plotly_charts import drawing
from opapr_core.report.section import Context, table_of, texts_of
from tests.cases import grouped_list_study, grouped_study, small_study
from tests.files.pdfs import laptop_with_tradeoffs
from tests.panels import renamed, study_with_facts

LETTERS = "אבגדהוזחטיכלמנסעפצקרשת"
RIGHT_TO_LEFT = re.compile(f"[{LETTERS}]")


def in_hebrew(study):
    """The study with every name, group and unit in right-to-left letters."""
    data = study.to_dict()
    names = [*study.alternative_names, *study.attribute_names, *study.expert_names, *study.groups]
    names += [attribute.unit for attribute in study.attributes if attribute.unit]
    new = {name: LETTERS[n % 22] + LETTERS[n // 22] * 2 for n, name in enumerate(dict.fromkeys(names))}

    def translated(value):
        if isinstance(value, dict):
            return {new.get(key, key): translated(entry) for key, entry in value.items()}
        if isinstance(value, list):
            return list(map(translated, value))
        return new.get(value, value) if isinstance(value, str) else value

    return type(study).from_dict(translated(data))


def unisolated(text):
    """Whether a right-to-left letter stands outside every isolate."""
    while (shorter := re.sub("\u2068[^\u2068\u2069]*\u2069", "", text)) != text:
        text = shorter
    return bool(RIGHT_TO_LEFT.search(text))


def strings_in(value):
    if isinstance(value, dict | list | tuple):
        for entry in value.values() if isinstance(value, dict) else value:
            yield from strings_in(entry)
    elif isinstance(value, str):
        yield value


def with_gaps_and_a_reason():
    study = study_with_facts(1, size=8).with_alternative("A2", ruled_out="אבג")
    return replace(study.with_expert(study.expert_names[-1], submitted=False), closed=True).with_model(set="budget")


@pytest.mark.parametrize(
    "make", [demo_study, laptop_with_tradeoffs, with_gaps_and_a_reason, grouped_study, grouped_list_study]
)
def test_every_name_in_a_sentence_a_cell_or_a_chart_is_isolated(make):
    study = in_hebrew(make())
    texts, known = [], {}
    for lead in ["weights"] if study.is_one_list else ["recommendation", "weights"]:
        context = Context(study, lead, known=known)
        report = assemble(context, has_appendix=True)
        texts += [line for box in report.callouts for line in (box.headline, *box.lines)]
        blocks = [*report.first_page, *report.main, *report.appendix, *data_blocks(context)]
        for block in [*blocks, *gather(context, inputs.AS_DATA)]:
            texts += texts_of(block)
            if table := table_of(block):  # the renderers isolate a whole cell, which is enough for one name or amount
                cells = (cell for row in (table.headings, *table.cells) for cell in row)
                texts += [cell for cell in cells if not re.fullmatch(rf"[\d,.\s]*[{LETTERS}]+", cell)]
            if isinstance(block, Chart | Panels):
                texts += [block.description, *strings_in(drawing(block))]
    assert sum(map(bool, map(RIGHT_TO_LEFT.search, texts))) > 50
    assert "\n".join(sorted({text for text in texts if unisolated(text)})) == ""


def test_the_pdf_draws_two_names_in_the_order_of_the_sentence():
    study = renamed(small_study(), alternatives=["אאא", "בבב", "גגג"])
    context = Context(study, "weights")
    why = next(text for block in assemble(context, False).first_page for text in texts_of(block) if "Compared" in text)
    rival, leader = re.match("Compared with \u2068(.)..\u2069, \u2068(.)", why).groups()
    drawn = []

    def note(text, matrix, text_matrix, *_):
        drawn.append((round(matrix[5] + text_matrix[5]), matrix[4] + text_matrix[4], text))

    PdfReader(io.BytesIO(report_bytes(study, lead="weights", appendix=False))).pages[0].extract_text(visitor_text=note)
    height = next(y for y, _, text in drawn if "Compared" in text)
    line = "".join(text for y, _, text in sorted(drawn) if y == height)
    assert line.index("Compared") < line.index(rival) < line.index(",") < line.index(leader)
