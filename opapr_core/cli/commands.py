"""The commands. Results go to standard output; warnings, progress and errors to standard error."""

import argparse
import atexit
import gc
import io
import json
import os
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from opapr_core import cache
from opapr_core.analysis.certainty import certify
from opapr_core.bayes.chances import chances
from opapr_core.cli.arguments import model_changes, parser
from opapr_core.cli.reading import read_study, warn
from opapr_core.elicitation.conflicts import ConflictError, find_conflicts, repair
from opapr_core.elicitation.curves import Progress
from opapr_core.examples.paper import paper_figures
from opapr_core.formats.files import loss_warning, to_bytes, write_path
from opapr_core.report.anonymous import without_names
from opapr_core.report.assembly import gather
from opapr_core.report.files import ENDINGS, report_bytes
from opapr_core.report.fonts import glyph_warning
from opapr_core.report.recommendation import outline as recommendation
from opapr_core.report.recommendation.tables import alternatives
from opapr_core.report.recommendation.verdict import chances_verdict
from opapr_core.report.renderers.text import to_text
from opapr_core.report.section import Context, Section
from opapr_core.report.table import Table
from opapr_core.report.weights import outline as weights
from opapr_core.study import OpaprError, Study, StudyError
from opapr_core.words.language import isolated


@contextmanager
def _progress() -> Iterator[Progress]:
    """Show progress after two seconds: a line now and then in a log, or one that is rewritten on a terminal."""
    live, due, shown = sys.stderr.isatty(), time.monotonic() + 2, False

    def show(share: float) -> None:
        nonlocal due, shown
        if time.monotonic() >= due:
            due, shown = time.monotonic() + (0.2 if live else 5), True
            print(f"Working: {share:4.0%}", end="\r" if live else "\n", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if live and shown:
            print(" " * 14, end="\r", file=sys.stderr)


def _load(options: argparse.Namespace) -> Study:
    study = read_study(options)
    return study.with_model(**model_changes(options)) if "preset" in options else study


def _as_text(context: Context, lines: Sequence[str], sections: Sequence[Section]) -> str:
    """Write the study's title and these lines, and then the sections that the pages and the reports have too."""
    return to_text(["\n".join([isolated(context.study.title), *lines]), *gather(context, sections)])


def _solve(options: argparse.Namespace, progress: Progress) -> str:
    context = Context(_load(options), "weights", progress)
    result = context.result
    if options.json:
        warn(None if result.can_rank else result.notes[0])
        return json.dumps(result.to_dict(), indent=2)
    return _as_text(context, weights.OUTLINE.verdict(context).lines, weights.COMMAND)


def _recommend(options: argparse.Namespace, progress: Progress) -> str:
    context = Context(_load(options), "recommendation", progress)
    if options.json:
        return json.dumps(context.recommendation.to_dict(), indent=2)
    return _as_text(context, recommendation.OUTLINE.verdict(context).lines, recommendation.COMMAND)


def _chances(options: argparse.Namespace, progress: Progress) -> str:
    result = chances(_load(options), progress=progress)
    if options.json:
        return json.dumps(result.to_dict(), indent=2)
    return to_text(["\n".join([isolated(result.study.title), *chances_verdict(result).lines]), alternatives(result)])


def _certify(options: argparse.Namespace, progress: Progress) -> str:
    certificate = certify(_load(options), progress=progress)
    if options.json:
        return json.dumps(certificate.to_dict(), indent=2)
    context = Context(certificate.result.study, known={"result": certificate.result, "certificate": certificate})
    verdict = weights.OUTLINE.verdict(context)
    return _as_text(context, [*verdict.ruled_out, *verdict.warnings], weights.CERTIFY)


def _write(options: argparse.Namespace, data: bytes) -> str:
    write_path(options.output, data)
    return f"Wrote {options.output}"


def _spare_input(options: argparse.Namespace) -> None:
    if os.path.realpath(options.output) == os.path.realpath(options.file):
        raise StudyError("The output is the same file as the input. Choose another name, so that nothing is lost.")


def _report(options: argparse.Namespace, progress: Progress) -> str:
    _spare_input(options)
    study, suffix = _load(options), Path(options.output).suffix.lower()
    study = without_names(study) if options.anonymous else study
    ending = suffix if suffix in ENDINGS else ".pdf"  # as for /dev/stdout
    warn(None if ending == ".xlsx" else glyph_warning(study))
    data = report_bytes(study, ending, lead=options.lead, appendix=not options.no_appendix, progress=progress)
    return _write(options, data)


def _convert(options: argparse.Namespace, progress: Progress) -> str:
    _spare_input(options)
    study, suffix = _load(options), Path(options.output).suffix.lower()
    for conflict in find_conflicts(study):
        warn(f"{conflict}\n  {'That repair was made.' if options.repair else 'Add --repair to make it.'}")
    study = repair(study) if options.repair else study
    if options.results:
        if suffix != ".xlsx":
            raise StudyError("The results workbook's name must end in .xlsx.")
        return _write(options, report_bytes(study, suffix, progress=progress))
    data = to_bytes(study, suffix, template=options.template)
    warn(None if options.template else loss_warning(study, suffix))
    return _write(options, data)


def _paper(options: argparse.Namespace, progress: Progress) -> str:
    rows = [
        (f.name, f.setting, f.paper, f.ours, "yes" if f.reproduces else "no") for f in paper_figures(_load(options))
    ]
    columns = [(heading, "") for heading in ("Figure", "Setting", "Paper", "Ours", "Reproduces")]
    return to_text(
        [Table("The paper's figures, for its first expert. A row of Table 2 may be 1 point off.", columns, rows)]
    )


def _add_study(options: argparse.Namespace) -> str:
    from opapr_core.cli import studies  # SQLAlchemy is slow to load

    added = studies.add(_load(options))
    if options.json:
        return json.dumps(added, indent=2)
    return to_text(
        [Table(f"Stored with the id {added['id']}", [("Expert", ""), ("Link", "")], list(added["links"].items()))]
    )


def _list_studies(options: argparse.Namespace) -> str:
    from opapr_core.cli import studies

    found = studies.listing()
    if options.json:
        return json.dumps(found, indent=2)
    rows = [(s["id"], s["title"], s["experts"], s["created"][:10], "closed" if s["closed"] else "open") for s in found]
    columns = [("Id", ""), ("Title", ""), ("Experts", "d"), ("Started", ""), ("State", "")]
    return to_text([Table("Studies", columns, rows)]) if rows else "No study is stored."


def _export_study(options: argparse.Namespace) -> str:
    from opapr_core.cli import studies

    study, suffix = studies.export(options.id), Path(options.output).suffix.lower()
    data = to_bytes(study, suffix)
    warn(loss_warning(study, suffix))
    return _write(options, data)


def _studies(options: argparse.Namespace, _: Progress) -> str:
    return {"add": _add_study, "list": _list_studies, "export": _export_study}[options.action](options)


_COMMANDS = {
    "recommend": _recommend,
    "solve": _solve,
    "chances": _chances,
    "certify": _certify,
    "report": _report,
    "convert": _convert,
    "studies": _studies,
    "paper": _paper,
}


def _serve(options: argparse.Namespace) -> None:
    from opapr_core.cli.serve import serve  # Streamlit is slow to load
    from opapr_core.cli.share import share

    if options.command == "share":
        share(options.port, options.address)
    else:
        serve(options.address, options.port, browser=not options.no_browser)


def _check_cache_budget() -> None:
    try:
        cache.budget_in_bytes()
    except ValueError as error:
        raise StudyError(str(error)) from None


def _collect_garbage_seldom() -> None:
    """Spare a short-lived process the collector's passes over the libraries, as they load and again at exit."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command with these words, or with the process's own, and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or words[0].split("=")[0] in ("--port", "--address", "--no-browser"):
        words.insert(0, "serve")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console that lacks a letter must not stop the command
    options = parser().parse_args(words)
    try:
        _check_cache_budget()
        if options.command not in _COMMANDS:
            _serve(options)
            return 0
        if argv is None:  # the process is ours
            _collect_garbage_seldom()
        with _progress() as progress:
            text = _COMMANDS[options.command](options, progress)
        print(text, flush=True)
    except OpaprError as error:
        hint = "\nTo make these repairs: opapr convert IN OUT.json --repair" if isinstance(error, ConflictError) else ""
        print(f"opapr: {error}{hint}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0
