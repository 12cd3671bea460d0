"""A program written against the second release. `python -m tests.released.surface_2` prints what it sees, as JSON.

8a7924d.json is its output at that commit. It uses only public names, and must never be changed to suit a later version.
"""

import json
import os
import re
import tempfile
import warnings
from pathlib import Path
from unittest.mock import patch

import opapr_core as opa
from tests.released.surface import MODELS, answered, command, fields, plain, signatures, without_prose

FILE = Path(__file__).with_name("format-2.json")
COMMANDS = ["serve", "solve", "chances", "certify", "report", "convert", "paper"]
COMMANDS += ["studies add", "studies list", "studies export"]
TABLES = {
    "matrix": (
        "Van,Price,Range\nKite,31000,240\nLark,36500,330\nWren,28000,180\n",
        {"lower": "Price", "higher": "Range"},
    ),
    "scores": ("Expert,Flood,Fire,Strike\nNorth,9,7,2\nSouth,8,9,1\n", {"scores": True}),
    "ignored": ("Expert,Flood,Fire,Strike,Age\nNorth,1,2,3,41\nSouth,2,1,3,35\n", {"ignore": ["Age"]}),
    "long": ("Expert;Item;Rank\nNorth;Flood;1\nNorth;Fire;2\nSouth;Flood;1\nSouth;Fire;1\n", {"encoding": "utf-8"}),
}


def made_up_study():
    """Two experts, two measured attributes (one with a gap), and an alternative that one cannot judge."""
    names = ["Aster", "Birch", "Cedar", "Damson", "Elder"]

    def by_name(*entries):
        return {name: entry for name, entry in zip(names, entries, strict=True) if entry}

    return opa.Study.from_dict(
        {
            "format": 2,
            "title": "Made-up laptops",
            "brief": "For the field team.",
            "attributes": [
                {"name": "Price", "unit": "€", "better": "lower", "values": by_name(1150, 1240, 950, 1850, 1240)},
                {"name": "Battery", "unit": "h", "better": "higher", "useless": 3, "values": by_name(10, 15, 6, 16, 0)},
                {"name": "Keyboard", "notes": {"Birch": "Backlit"}},
            ],
            "alternatives": [{"name": name} for name in names],
            "experts": [
                {
                    "name": "Buying",
                    "rank": 1,
                    "attribute_ranks": {"Price": 1, "Battery": 2, "Keyboard": 3},
                    "alternative_ranks": {"Keyboard": by_name(2, 1, 4, 3, 0)},
                    "unknown": {"Keyboard": ["Elder"]},
                },
                {
                    "name": "Field",
                    "rank": 2,
                    "attribute_ranks": {"Price": 3, "Battery": 1, "Keyboard": 2},
                    "alternative_ranks": {"Keyboard": by_name(1, 3, 3, 2, 5)},
                },
            ],
        }
    )


def flags():
    usage = {name: command(*name.split(), "--help")[1].split("\n\n")[0] for name in COMMANDS}
    return {name: sorted(set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", text))) for name, text in usage.items()}


def files(study):
    seen = {"format 2": opa.load_study(FILE).to_dict()}
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for suffix in ("csv", "xlsx"):
            opa.save_study(study, path := Path(folder, f"study.{suffix}"))
            seen[suffix] = opa.solve(opa.load_study(path)).alternatives
        seen["csv text"] = Path(folder, "study.csv").read_text(encoding="utf-8-sig")
        for name, (text, how) in TABLES.items():
            (path := Path(folder, f"{name}.csv")).write_text(text, encoding="utf-8")
            seen[name] = opa.solve(opa.load_study(path, **how)).alternatives
        with patch.dict(os.environ, {"OPAPR_DATABASE_URL": f"sqlite:///{Path(folder, 'studies.db')}"}):
            added = json.loads(command("studies", "add", FILE, "--json")[1])
            listed = json.loads(command("studies", "list", "--json")[1])
            command("studies", "export", added["id"], "-o", path := Path(folder, "stored.json"))
        seen["links"] = {name: bool(re.search(r"/\?token=[\w-]+$", link)) for name, link in added["links"].items()}
        seen["listed"] = [dict.fromkeys(entry) for entry in listed]
        seen["stored"] = json.loads(path.read_text(encoding="utf-8"))
    return seen


def results():
    blank = made_up_study()
    asked = {
        name: answered(blank.with_elicitation(strategy=name, questions=2, checks=1))
        for name in ("random", "paper", "focused")
    }
    study = asked["random"]
    unjudged = opa.rank_alternatives(blank, "Field", "Keyboard", {"Aster": 1, "Birch": 2}, unknown=["Cedar"])[0]
    return plain(
        {
            "questions": {name: [e["answers"] for e in one.to_dict()["experts"]] for name, one in asked.items()},
            "models": {json.dumps(m): without_prose(opa.solve(study.with_model(**m)).to_dict()) for m in MODELS[:9]},
            "utility": fields(opa.utility(study, "Buying", "Price"), "worst lower upper"),
            "certify": opa.certify(study).to_dict(),
            "unknown": opa.solve(unjudged).alternatives,
            "noise": fields(opa.rank_noise(study, 2, draws=200, seed=1), "places spread stopping_draw"),
            "agreement": opa.agreement(opa.solve(study)).overall,
            "files": files(study),
            "sampled": {
                "chances": opa.chances(study).to_dict(),
                "chances with a set": opa.chances(study.with_model(set="budget")).to_dict(),
                "likely": opa.solve(study.with_model(utility="likely")).alternatives,
                "command": json.loads(command("chances", FILE, "--json")[1])["weights"],
                "adaptive": opa.next_question(
                    blank.with_elicitation(questions=0, adaptive=3, confidence=0.9999), "Field"
                ).soft,
            },
        }
    )


if __name__ == "__main__":
    print(json.dumps({"names": opa.__all__, "signatures": signatures(), "flags": flags(), "results": results()}))
