"""What the command line accepts."""

import argparse
import json
from dataclasses import fields
from typing import Any

from opapr_core.study import Model
from opapr_core.study.settings import PRESETS
from opapr_core.version import __version__

_MODEL_HELP = {
    "method": "robust or classic",
    "form": "exact or published",
    "utility": "elicited or roc",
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


def _value(text: str) -> Any:
    """A number, list or mapping if it reads as one. Otherwise the text, which the model then checks."""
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
    """The preset, if one was named, with the other options over it."""
    preset = {**vars(Model()), **PRESETS[options.preset]} if options.preset else {}
    return preset | {field.name: getattr(options, field.name) for field in fields(Model) if field.name in options}


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="opapr",
        description="Turn a panel's rankings into a decision it can defend. With no command, serve the app.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"opapr {__version__}")
    commands = top.add_subparsers(dest="command", metavar="COMMAND")

    def command(name: str, text: str, *, reads: bool = True, solves: bool = True) -> argparse.ArgumentParser:
        one = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        if reads:
            one.add_argument("file", metavar="FILE", help="a study file, rank table or three-sheet workbook")
            one.add_argument("--encoding", help="of a text file, where the guess is wrong; for example cp1254")
        if reads and solves:
            group = one.add_argument_group("model settings, over the file's own")
            group.add_argument("--preset", choices=list(PRESETS), help="start from this model")
            for field in fields(Model):
                group.add_argument(
                    f"--{field.name}", type=_value, default=argparse.SUPPRESS, help=_MODEL_HELP[field.name]
                )
        return one

    serve = command("serve", "run the web app", reads=False)
    serve.add_argument("--port", type=_port, help="by default the first free one from 8501")
    serve.add_argument("--address", default="127.0.0.1", help="to listen on; any but loopback needs a password")
    serve.add_argument("--no-browser", action="store_true", help="do not open a browser")
    for name, text in (("solve", "print the weights"), ("certify", "print whether the leader is certain")):
        command(name, text).add_argument("--json", action="store_true", help="print JSON")
    report = command("report", "write the PDF report")
    report.add_argument("-o", "--output", required=True, metavar="PDF", help="the file to write")
    report.add_argument("--anonymous", action="store_true", help="leave out the experts' names")
    convert = command("convert", "write a study in another format")
    convert.add_argument("output", metavar="OUT", help="ends in .json, .csv, .tsv or .xlsx")
    kind = convert.add_mutually_exclusive_group()
    kind.add_argument("--results", action="store_true", help="write the results workbook (.xlsx)")
    kind.add_argument("--template", action="store_true", help="write a rank table with the names and no ranks")
    convert.add_argument("--repair", action="store_true", help="set aside the fewest items that end every conflict")
    command("paper", "print the paper's figures beside ours, for the paper's panel", solves=False)
    return top
