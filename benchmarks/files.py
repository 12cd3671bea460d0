"""From a survey's export to its PDF, as the survey grows."""

import csv
import io
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.common import line, run_command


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


def _to_pdf(folder: Path, responses: int) -> tuple[float, float]:
    """The seconds and the peak megabytes of `opapr report`, in a process of its own."""
    export = folder / f"{responses}.csv"
    export.write_bytes(_export(responses))
    took, peak, _ = run_command("report", str(export), "-o", str(folder / "report.pdf"))
    return took, peak


def survey() -> None:
    with tempfile.TemporaryDirectory() as folder:
        runs = [[_to_pdf(Path(folder), responses) for responses in (200, 2_000)] for _ in range(3)]
    (few, _), (many, _) = np.median(runs, axis=0)
    peak = max(run[1][1] for run in runs)
    text = f"{many / few:.1f}× ({many:.1f} s against {few:.1f} s), in {peak:,.0f} MB"
    is_met = many / few <= 12 and peak < 1_024
    line("from a survey of 2,000 responses to its PDF, against one of 200", text, "at most 12×, under 1 GB", is_met)
