"""From a survey's file to its PDF, as the respondents grow."""

import tempfile
from pathlib import Path

from benchmarks.common import line
from benchmarks.engine import _command
from benchmarks.files import _export


def respondents() -> None:
    with tempfile.TemporaryDirectory() as folder:
        files = {count: Path(folder) / f"{count}.csv" for count in (200, 2000)}
        for count, path in files.items():
            path.write_bytes(_export(count))
        for lead in ("recommendation", "weights"):
            (few, _, _), (many, peak, _) = (
                _command("report", str(path), "-o", f"{folder}/report.pdf", "--lead", lead) for path in files.values()
            )
            text = f"{many / few:.1f}× ({many:.0f} s against {few:.0f} s), {peak:.0f} MB"
            work = f"from file to the PDF of the {lead}, 2,000 respondents against 200, at 6×10"
            line(work, text, "at most 12×, under 1 GB", many / few <= 12 and peak < 1024)
