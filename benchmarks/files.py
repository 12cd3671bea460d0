"""The time that files take: from a survey's export to its PDF, and each form of the report against the PDF."""

import csv
import io
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.common import answered_study, line, run_command
from opapr_core import save_study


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


def _reports(folder: Path, lead: str, endings: Sequence[str], repeats: int) -> list[tuple[float, float, bool]]:
    """Time `opapr report` in each form, in turns. Gives each one's median seconds, peak megabytes and progress."""
    words = "report", str(folder / "study.json"), "--lead", lead, "-o"
    turns = [[run_command(*words, str(folder / f"report{ending}")) for ending in endings] for _ in range(repeats)]
    return [
        (median(took for took, _, _ in runs), max(peak for _, peak, _ in runs), any(shown for _, _, shown in runs))
        for runs in zip(*turns, strict=True)
    ]


def forms() -> None:
    """Time Word and the .zip against the PDF, each as a command of its own, so with the analyses and the imports."""
    for size, repeats in (((5, 6, 10), 3), ((50, 20, 100), 1)):
        with tempfile.TemporaryDirectory() as folder:
            save_study(answered_study(*size, questions=2), Path(folder, "study.json"))
            for lead in ("recommendation", "weights"):
                (pdf, _, _), *others = _reports(Path(folder), lead, (".pdf", ".docx", ".zip"), repeats)
                for (name, most), (took, peak, has_progress) in zip(
                    (("Word", 2), ("the .zip", 4)), others, strict=True
                ):
                    text = f"{took / pdf:.1f}× ({took:.1f} s against {pdf:.1f} s), in {peak:,.0f} MB"
                    line(
                        f"{name} against the PDF, on the {lead}, at {'×'.join(map(str, size))}",
                        text + ", with progress" * has_progress,
                        f"at most {most}×, under 1 GB",
                        took <= most * pdf and peak < 1_024,
                    )
