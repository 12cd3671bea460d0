"""How a command reads its file: the flags, and what it says of the reading."""

import argparse
import sys
from typing import Any

from opapr_core.formats.files import read_path
from opapr_core.study import Study

_NAMING = {
    "ignore": ("COLUMN", "leave out this column, row, sheet or question"),
    "keep": (
        "COLUMN",
        "take back one that was left out, or `hidden` for all that is hidden; in a survey, the column of names",
    ),
    "higher": ("ATTRIBUTE", "its numbers are measured values, and higher is better"),
    "lower": ("ATTRIBUTE", "its numbers are measured values, and lower is better"),
}


def add_file_arguments(command: argparse.ArgumentParser) -> None:
    """Add the file, and the flags that say how to read it."""
    command.add_argument("file", metavar="FILE", help="a study file, a table of ranks or values, or a survey's export")
    group = command.add_argument_group("how to read the file")
    group.add_argument("--encoding", help="of a text file, where the guess is wrong; for example cp1254")
    group.add_argument("--pick", type=int, metavar="N", help="read this table or question, of a file that has several")
    group.add_argument("--cells", metavar="RANGE", help="read only this range; for example B3:F9, or Sheet2!B3:F9")
    group.add_argument(
        "--rows",
        metavar="NAMES",
        help="what the leading columns of names are: expert, group, attribute or alternative; as in expert,alternative",
    )
    group.add_argument("--columns", metavar="NAME", help="what the headings are: expert, attribute or alternative")
    numbers = group.add_mutually_exclusive_group()
    numbers.add_argument("--scores", action="store_true", help="higher numbers are better in the lists of alternatives")
    numbers.add_argument(
        "--ranks", action="store_true", help="the numbers are ranks, with 1 for the best, however large"
    )
    for flag, (what, text) in _NAMING.items():
        group.add_argument(f"--{flag}", action="append", default=[], metavar=what, help=f"{text}; can be repeated")


def _reading_choices(options: argparse.Namespace) -> dict[str, Any]:
    """Return the flags as the keywords of `load_study`."""
    given = {
        key: getattr(options, key)
        for key in ("encoding", "pick", "cells", "rows", "columns", "scores", "ranks", *_NAMING)
    }
    return {key: value for key, value in given.items() if value is not None}


def warn(text: object) -> None:
    """Print a warning on standard error, if there is one."""
    if text:
        print(f"Warning: {text}", file=sys.stderr)


def read_study(options: argparse.Namespace) -> Study:
    """Read the file as the flags say, and print its notes and doubts."""
    imported = read_path(options.file, **_reading_choices(options))
    for text in imported.warnings:
        warn(text)
    if imported.found:
        print(f"Found {imported.found}", file=sys.stderr)
    if imported.read_back:
        other_way = " If higher numbers are better, add --scores." if imported.may_be_scores else ""
        print(f"Read as: {imported.read_back}{other_way}", file=sys.stderr)
    has_said_method = getattr(options, "preset", True) or getattr(options, "method", None)
    if (
        imported.found
        and imported.study.is_one_list
        and imported.study.model.method != "classic"
        and not has_said_method
    ):
        print("One list without lotteries is classic OPA in the app. For that, add --preset classic.", file=sys.stderr)
    return imported.study
