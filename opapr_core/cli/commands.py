"""The commands. Results go to standard output; warnings, progress and errors to standard error."""

import argparse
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
from opapr_core.bayes.recommendation import recommend
from opapr_core.cli.arguments import model_changes, parser
from opapr_core.cli.reading import read_study, warn
from opapr_core.elicitation.conflicts import ConflictError, find_conflicts, repair
from opapr_core.elicitation.curves import Progress
from opapr_core.examples.paper import paper_figures
from opapr_core.formats.files import loss_warning, to_bytes, write_path
from opapr_core.report import wording
from opapr_core.report.fonts import glyph_warning
from opapr_core.report.recommendation import tables as recommendation_tables
from opapr_core.report.recommendation.verdict import chances_verdict, recommendation_verdict
from opapr_core.report.table import Table
from opapr_core.report.weights import tables as weight_tables
from opapr_core.report.weights.proof import proof_lines
from opapr_core.report.weights.verdict import weights_verdict
from opapr_core.study import OpaprError, Study, StudyError
from opapr_core.weights.solve import solve


@contextmanager
def _progress() -> Iterator[Progress]:
    """Silent for the first two seconds. In a log it writes a line now and then; on a terminal it rewrites one."""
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


def _solve(options: argparse.Namespace, progress: Progress) -> str:
    result = solve(_load(options), progress=progress)
    if options.json:
        warn(None if result.can_rank else result.notes[0])
        return json.dumps(result.to_dict(), indent=2)
    study, verdict = result.study, weights_verdict(result)
    tables = [weight_tables.alternatives(result)] if result.can_rank else []
    if groups := weight_tables.groups(result):
        tables.append(groups)
    elif not study.is_one_list:
        tables.append(weight_tables.attributes(result))
    tables.append(weight_tables.experts(result))
    head = [study.title, verdict.headline, *verdict.cautions, f"Settings: {wording.settings(study)}."]
    return "\n\n".join(["\n".join([*head, *result.notes]), *map(str, tables)])


def _recommend(options: argparse.Namespace, progress: Progress) -> str:
    found = recommend(_load(options), progress=progress)
    if options.json:
        return json.dumps(found.to_dict(), indent=2)
    head = [found.study.title, *recommendation_verdict(found).lines]
    importance = recommendation_tables.groups(found) or recommendation_tables.importance(found)
    return "\n\n".join(["\n".join(head), str(recommendation_tables.alternatives(found)), str(importance)])


def _chances(options: argparse.Namespace, progress: Progress) -> str:
    found = chances(_load(options), progress=progress)
    if options.json:
        return json.dumps(found.to_dict(), indent=2)
    head = [found.study.title, *chances_verdict(found).lines]
    return "\n\n".join(["\n".join(head), str(recommendation_tables.alternatives(found))])


def _certify(options: argparse.Namespace, progress: Progress) -> str:
    found = certify(_load(options), progress=progress)
    if options.json:
        return json.dumps(found.to_dict(), indent=2)
    head = [
        found.result.study.title,
        *proof_lines(found),
        *weights_verdict(found.result).warnings,
        *found.result.notes,
    ]
    tables = weight_tables.alternatives(found.result, found), weight_tables.margins(found)
    return "\n\n".join(["\n".join(head), *map(str, tables)])


def _write(options: argparse.Namespace, data: bytes) -> str:
    write_path(options.output, data)
    return f"Wrote {options.output}"


def _spare_input(options: argparse.Namespace) -> None:
    if os.path.realpath(options.output) == os.path.realpath(options.file):
        raise StudyError("The output is the same file as the input. Choose another name, so that nothing is lost.")


def _report(options: argparse.Namespace, progress: Progress) -> str:
    from opapr_core.report.anonymous import without_names
    from opapr_core.report.pdf import report

    _spare_input(options)
    study = _load(options)
    warn(glyph_warning(without_names(study) if options.anonymous else study))
    appendix = not options.no_appendix
    pdf = report(study, lead=options.lead, anonymous=options.anonymous, appendix=appendix, progress=progress)
    return _write(options, pdf)


def _convert(options: argparse.Namespace, progress: Progress) -> str:
    _spare_input(options)
    study, suffix = _load(options), Path(options.output).suffix.lower()
    for conflict in find_conflicts(study):
        warn(f"{conflict}\n  {'That repair was made.' if options.repair else 'Add --repair to make it.'}")
    study = repair(study) if options.repair else study
    if options.results:
        from opapr_core.report.workbook import results_workbook

        if suffix != ".xlsx":
            raise StudyError("The results workbook's name must end in .xlsx.")
        return _write(options, results_workbook(study, progress))
    data = to_bytes(study, suffix, template=options.template)
    warn(None if options.template else loss_warning(study, suffix))
    return _write(options, data)


def _paper(options: argparse.Namespace, progress: Progress) -> str:
    rows = [
        (f.name, f.setting, f.paper, f.ours, "yes" if f.reproduces else "no") for f in paper_figures(_load(options))
    ]
    columns = [(heading, "") for heading in ("Figure", "Setting", "Paper", "Ours", "Reproduces")]
    return str(Table("The paper's figures, for its first expert. A row of Table 2 may be 1 point off.", columns, rows))


def _add_study(options: argparse.Namespace) -> str:
    from opapr_core.cli import studies  # SQLAlchemy is slow to load

    added = studies.add(_load(options))
    if options.json:
        return json.dumps(added, indent=2)
    return str(Table(f"Stored with the id {added['id']}", [("Expert", ""), ("Link", "")], list(added["links"].items())))


def _list_studies(options: argparse.Namespace) -> str:
    from opapr_core.cli import studies

    found = studies.listing()
    if options.json:
        return json.dumps(found, indent=2)
    rows = [(s["id"], s["title"], s["experts"], s["created"][:10], "closed" if s["closed"] else "open") for s in found]
    columns = [("Id", ""), ("Title", ""), ("Experts", "d"), ("Started", ""), ("State", "")]
    return str(Table("Studies", columns, rows)) if rows else "No study is stored."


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


def main(argv: Sequence[str] | None = None) -> int:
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
