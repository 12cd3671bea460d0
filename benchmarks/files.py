"""Reading files as they grow."""

import csv
import io
from functools import partial

import numpy as np

from benchmarks.common import forget, line, seconds
from opapr_core.formats.files import read_study


def _export(responses: int) -> bytes:
    """A made-up Google Forms export, with one grid for 6 attributes and one for the 10 alternatives on each."""
    rng = np.random.default_rng(0)
    attributes, alternatives = [f"C{j + 1}" for j in range(6)], [f"A{k + 1}" for k in range(10)]
    questions = {"What matters most?": attributes} | {f"Rank them on {name}": alternatives for name in attributes}
    text = io.StringIO()
    table = csv.writer(text)
    table.writerow(
        ["Timestamp", "Name", *(f"{asked} [{item}]" for asked, items in questions.items() for item in items)]
    )
    for person in range(responses):
        ranks = [rank + 1 for items in questions.values() for rank in rng.permutation(len(items))]
        table.writerow(["2026-03-01 09:10:00", f"E{person + 1}", *ranks])
    return text.getvalue().encode()


def _cost(data: bytes) -> float:
    forget()
    return seconds(partial(read_study, data, "survey.csv"))


def survey() -> None:
    exports = _export(50), _export(500)
    few, many = np.median([[_cost(data) for data in exports] for _ in range(9)], axis=0)
    text = f"{many / few:.1f}× ({1e3 * many:.0f} ms against {1e3 * few:.0f} ms)"
    line("reading a survey of 500 responses, against one of 50", text, "at most 12×", many / few <= 12)
