"""No page, analysis or report names an alternative that is ruled out as first, on simulated panels."""

import re

import numpy as np
import pytest

import opapr_core
from opapr_core import recommend, solve
from opapr_core.report import facts
from opapr_core.report.assembly import OUTLINES, gather
from opapr_core.report.files import report_bytes
from opapr_core.report.renderers.text import to_text
from opapr_core.report.section import Context
from opapr_core.report.weights import curves
from tests.browser.steps import pdf_text
from tests.panels import renamed, study_with_facts, with_random_groups
from tests.results.studies import one_list

OUT = "Barred"
"""How the name of each alternative that is ruled out begins."""
REASONS = re.compile(rf"{OUT}\d(?:(?:,| and) {OUT}\d)* (?:is|are) ruled out: ")
ABOUT_THE_INPUT = {facts.main_facts.key, curves.curves.key, curves.utilities.key, "priorities"}
"""The sections that show what was given, in which every alternative keeps its place."""


def without_its_favourites(seed):
    """Rule out whatever either reading or the first expert puts first. Every third study has only one left."""
    study = study_with_facts(seed, experts=1 + seed % 3, attributes=3, size=6)
    study = with_random_groups(study, seed, skips=False) if seed % 4 == 1 else study
    found, names = recommend(study), study.alternative_names
    out = {found.leader, solve(study).leaders[0], next(iter(found.by_expert.values()))}
    if seed % 3 == 2:
        out = set(names) - {np.random.default_rng(seed).choice(sorted(set(names) - out))}
    study = renamed(study, alternatives=[f"{OUT}{k}" if name in out else name for k, name in enumerate(names)])
    for name in (name for name in study.alternative_names if name.startswith(OUT)):
        study = study.with_alternative(name, ruled_out="Too late")
    return study


def a_list_without_its_first():
    study = renamed(one_list((1, 2, 3, 4), (1, 3, 2, 4), (1, 2, 4, 3)), alternatives=[f"{OUT}0"])
    return study.with_alternative(f"{OUT}0", ruled_out="Too late")


def mentions(text):
    """The sentences that name one, other than to say that it is out."""
    return re.findall(rf"[^.\n]*{OUT}[^.\n]*", REASONS.sub("", text))


@pytest.mark.parametrize("seed", range(6))
def test_no_analysis_puts_one_first(seed):
    study = without_its_favourites(seed)
    found, result = recommend(study), solve(study)
    firsts = [found.leader, *found.tied, *found.by_expert.values(), *found.leader_without.values(), *result.leaders]
    firsts += [opapr_core.chances(study).leader, opapr_core.certify(study).leader]
    firsts += opapr_core.cross_check(study).places.index.tolist()
    firsts += [name for other in opapr_core.compare(study).ranking.values() for name in other.leaders]
    firsts += [name for point in filter(None, opapr_core.sweep(study, "delta").points) for name in point.leaders]
    assert set(firsts) <= set(study.contenders)
    assert OUT not in opapr_core.rank_noise(study, draws=50).finding


@pytest.mark.parametrize("seed", [*range(6), "one list"])
def test_no_section_of_a_report_ranks_one(seed):
    """The PDF, Word, the workbook, the .zip and the command all render these sections."""
    study = a_list_without_its_first() if seed == "one list" else without_its_favourites(seed)
    for lead in ["weights"] if study.is_one_list else OUTLINES:
        context, outline = Context(study, lead), OUTLINES[lead]
        lines = "\n".join(outline.verdict(context).lines)
        assert REASONS.search(lines)
        assert not mentions(lines)
        sections = [*outline.first_page, *outline.main, *outline.appendix, *outline.data, *outline.summary]
        for section in (section for section in sections if section.key not in ABOUT_THE_INPUT):
            assert not mentions(to_text([section.key, *gather(context, [section])])), (lead, section.key)


@pytest.mark.parametrize("lead", OUTLINES)
def test_a_pdf_says_who_is_out_and_then_ranks_the_others(lead):
    text = pdf_text(report_bytes(without_its_favourites(1), lead=lead, appendix=False))
    assert REASONS.search(text)
    assert not mentions(text[: text.index("The facts")])


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_every_page_says_who_is_out_and_none_ranks_one(screen, seed):
    page = screen(without_its_favourites(seed))
    for name in ("recommendation", "results", "robustness", "panel"):
        page.open(name)
        for tab in page.tabs() if page.app.tabs else [None]:
            assert REASONS.search(page.text), (name, tab)
            blocks = [block for block in page.blocks if not re.search('aria-label="(The facts|What is not)', block)]
            assert tab == "Curves" or not mentions("\n".join([*blocks, str(page.charts)])), (name, tab)
