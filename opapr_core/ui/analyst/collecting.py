"""Collecting rankings without a server: what to send out, by workbook or by survey. `returns` reads what comes back."""

from functools import partial

import streamlit as st

from opapr_core.formats.files import to_bytes
from opapr_core.formats.writers import expert_workbook, questionnaire
from opapr_core.store.records import Record
from opapr_core.study import Study
from opapr_core.ui.analyst import returns
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.downloads import download

_QUESTIONS_SHOWN = 12


def _workbooks(study: Study) -> None:
    markup.note("Send each expert their own. It explains itself, and holds nobody else's name or rankings.")
    names = expert_workbook.file_names(study)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        expert = study.expert_names[0]
        if len(names) > 1:
            download("All workbooks (.zip)", "workbooks.zip", partial(expert_workbook.all_workbooks, study))
            expert = st.selectbox("Or one, for", study.expert_names, width=240)
        download("Workbook (.xlsx)", names[expert], partial(expert_workbook.workbook_for, study, expert))


def _copyable(text: str) -> None:
    st.code(text, language=None, wrap_lines=True)


def _survey(study: Study) -> None:
    markup.note(
        "Make these questions in Google Forms, Microsoft Forms, Qualtrics, SurveyMonkey or LimeSurvey, and keep their "
        "wording. Google Forms has no ranking question: use a multiple-choice grid, with the items as its rows and "
        "1, 2, 3… as its columns. Where the tool offers N/A, that counts as “cannot judge”."
    )
    download("The questions (.txt)", "survey-questions.txt", partial(questionnaire.as_text_file, study))
    questions = questionnaire.questionnaire(study)
    for number, question in enumerate(questions[:_QUESTIONS_SHOWN], 1):
        markup.html(f"<b>Question {number}</b>, {'a ranking, and its items' if question.items else 'a short text'}")
        _copyable(question.text)
        if question.items:
            _copyable("\n".join(question.items))
        if question.help:
            markup.note("For its description or help text:")
            _copyable(question.help)
    if len(questions) > _QUESTIONS_SHOWN:
        markup.note(f"The file above has all {len(questions)} questions.")


def _one_table(study: Study) -> None:
    markup.note("One table with every expert's rows, for you to fill in yourself. Rank 1 is best.")
    with st.container(horizontal=True):
        for suffix in (".xlsx", ".csv"):
            download(f"Template ({suffix})", f"template{suffix}", partial(to_bytes, study, suffix, template=True))


def collect(record: Record) -> None:
    ways = {"A workbook for each expert": _workbooks, "Questions for a survey": _survey, "One table": _one_table}
    if not record.study.experts:  # the other two have a row for each expert
        ways = {"Questions for a survey": _survey}
    markup.note("Experts who cannot open a link can rank in a spreadsheet or a survey. That covers the rankings only.")
    markup.tabs({label: partial(view, record.study) for label, view in ways.items()}, key="way to collect")
    returns.read_returns(record)
