"""What the command line accepts."""

import argparse
import json
from collections.abc import Callable
from dataclasses import fields
from typing import Any

from opapr_core.cli.reading import add_file_arguments
from opapr_core.study import Model
from opapr_core.study.settings import PRESETS
from opapr_core.version import __version__

_MODEL_HELP = {
    "method": "robust or classic",
    "form": "exact or published",
    "utility": "elicited, likely or roc",
    "set": "none, norm, budget or cvar",
    "centre": "panel or own",
    "delta": "δ, the size of the norm set",
    "gamma": 'γ of the budget set: one number, one per attribute as 1,0.5,2, or {"Cost": 1, ...}',
    "budget": "Γ of the budget set",
    "alpha": "α of the cvar set, above 0 and at most 1",
    "floor": "the least that a worst-case rank can be",
    "disparity": "stress test A-1: the slack budget, as a multiple of z",
    "theta": "stress test A-2: the share of top picks to exempt, below 1",
}
_PORT = "by default the variable PORT, or else the first free one from 8501"
_ENDINGS = "ends in .json, .csv, .tsv or .xlsx"


def _value(text: str) -> Any:
    """Read a number, a list or a mapping. Anything else stays text, which the model then checks."""
    for read in (float, json.loads, lambda listed: [float(part) for part in listed.split(",")]):
        try:
            return read(text)
        except (ValueError, RecursionError):
            continue
    return text


def _port(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"a port is a number from 1 to 65535, not {text!r}")
    return int(text)


def model_changes(options: argparse.Namespace) -> dict[str, Any]:
    """Give the preset, if one was named, with the other options over it."""
    preset = {**vars(Model()), **PRESETS[options.preset]} if options.preset else {}
    return preset | {field.name: getattr(options, field.name) for field in fields(Model) if field.name in options}


def _add_model(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("model settings, over the file's own")
    group.add_argument("--preset", choices=list(PRESETS), help="start from this model")
    for field in fields(Model):
        group.add_argument(f"--{field.name}", type=_value, default=argparse.SUPPRESS, help=_MODEL_HELP[field.name])


def _add_json(command: argparse.ArgumentParser) -> None:
    command.add_argument("--json", action="store_true", help="print JSON")


def _command(
    commands: Any, name: str, text: str, *parts: Callable[[argparse.ArgumentParser], None]
) -> argparse.ArgumentParser:
    command: argparse.ArgumentParser = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
    for add in parts:
        add(command)
    return command


def _add_studies(studies: argparse.ArgumentParser) -> None:
    actions = studies.add_subparsers(dest="action", metavar="ACTION", required=True)
    _command(actions, "add", "store a study, and print its id and its experts' links", add_file_arguments, _add_json)
    _command(actions, "list", "print the stored studies", _add_json)
    export = _command(actions, "export", "write a stored study to a file")
    export.add_argument("id", metavar="ID", help="as `opapr studies list` prints it")
    export.add_argument("-o", "--output", required=True, metavar="FILE", help=_ENDINGS)


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="opapr",
        description="Turn a panel's rankings into a decision it can defend. With no command, serve the app.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"opapr {__version__}")
    commands = top.add_subparsers(dest="command", metavar="COMMAND")

    serve = _command(commands, "serve", "run the web app")
    serve.add_argument("--port", type=_port, help=_PORT)
    serve.add_argument("--address", default="127.0.0.1", help="to listen on; any but loopback needs a password")
    serve.add_argument("--no-browser", action="store_true", help="do not open a browser")
    share = _command(commands, "share", "serve a room on this network, and print its address, password and QR code")
    share.add_argument("--port", type=_port, help=_PORT)
    share.add_argument("--address", help="to listen on; by default all of this machine's")
    _command(commands, "recommend", "print what to choose, and how sure that is", add_file_arguments, _add_json)
    for name, text in (
        ("solve", "print the worst-case weights"),
        ("chances", "print the chances if importance is exactly 1/rank; `recommend` does not assume that"),
        ("certify", "print whether the leader stays first, if every answer is right and utility is concave"),
    ):
        _command(commands, name, text, add_file_arguments, _add_model, _add_json)
    report = _command(
        commands,
        "report",
        "write the report, in the form that the output's name ends in",
        add_file_arguments,
        _add_model,
    )
    report.add_argument(
        "-o", "--output", required=True, metavar="OUT", help="ends in .pdf, .docx, .xlsx, or .zip for a paper"
    )
    report.add_argument(
        "--lead",
        choices=["recommendation", "weights"],
        help="by default the recommendation, unless it does not apply or the model differs from the defaults",
    )
    report.add_argument("--anonymous", action="store_true", help="leave out the experts' names")
    report.add_argument("--no-appendix", action="store_true", help="leave out the technical appendix")
    convert = _command(commands, "convert", "write a study in another format", add_file_arguments, _add_model)
    convert.add_argument("output", metavar="OUT", help=_ENDINGS)
    kind = convert.add_mutually_exclusive_group()
    kind.add_argument("--results", action="store_true", help="write the results workbook (.xlsx)")
    kind.add_argument("--template", action="store_true", help="write a rank table with the names and no ranks")
    convert.add_argument("--repair", action="store_true", help="set aside the fewest items that end every conflict")
    _add_studies(_command(commands, "studies", "add, list and export the app's stored studies"))
    _command(commands, "paper", "print the paper's figures beside ours, for the paper's panel", add_file_arguments)
    return top
