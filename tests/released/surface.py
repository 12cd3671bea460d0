"""A program written against the first release. `python -m tests.released.surface` prints what it sees, as JSON.

edc518e.json is its output at that commit. It uses only public names, and must never be changed to suit a later version.
"""

import contextlib
import inspect
import io
import json
import re
import tempfile
import warnings
from pathlib import Path

import numpy as np

import opapr_core as opa
from opapr_core.cli import main

FILE = Path(__file__).with_name("format-1.json")
METHODS = ["from_dict", "to_dict", "with_model", "with_elicitation", "with_expert", "with_answer", "with_statement"]
MODELS = [
    {},
    {"set": "none"},
    {"set": "budget", "gamma": [0.5, 1, 2], "centre": "own"},
    {"set": "cvar", "alpha": 0.5, "floor": 0},
    {"utility": "roc", "delta": 1},
    {"method": "classic"},
    {"disparity": 2},
    {"theta": 0.3},
    {"form": "published", "set": "none"},
    {"form": "published", "set": "norm"},
    {"form": "published", "set": "budget", "gamma": 0.5},
    {"form": "published", "set": "cvar"},
]


def made_up_study():
    """Three experts, with ties, a skipped attribute and an unranked alternative (0)."""
    attributes, alternatives = ["Speed", "Cost", "Reach"], ["North", "River", "Metro", "Lake", "Hill"]
    panel = {
        "Logistics": (1, [1, 2, 3], [[2, 1, 3, 5, 4], [1, 3, 3, 2, 5], [4, 2, 1, 5, 3]]),
        "Finance": (2, [3, 1, 2], [[1, 2, 4, 3, 5], [2, 4, 1, 3, 5], [3, 1, 2, 4, 0]]),
        "Legal": (2, [1, 1, 0], [[3, 1, 2, 4, 4], [1, 2, 5, 3, 4], [1, 2, 3, 4, 5]]),
    }

    def ranks(names, row):
        return {name: rank for name, rank in zip(names, row, strict=True) if rank}

    experts = [
        {
            "name": name,
            "rank": rank,
            "attribute_ranks": ranks(attributes, order),
            "alternative_ranks": {a: ranks(alternatives, row) for a, row in zip(attributes, rows, strict=True)},
        }
        for name, (rank, order, rows) in panel.items()
    ]
    lists = {"attributes": [{"name": n} for n in attributes], "alternatives": [{"name": n} for n in alternatives]}
    return opa.Study.from_dict({"format": 1, "title": "Made-up panel", **lists, "experts": experts})


def answered(study):
    """Every expert answers every question from the curve u = level ** 0.6."""
    for expert in study.expert_names:
        while q := opa.next_question(study, expert):
            gamble = (1 - q.p) * q.low**0.6 + q.p * q.high**0.6
            study = study.with_answer(expert, q, "sure" if q.sure**0.6 >= gamble else "gamble")
    return study


def plain(value):
    if hasattr(value, "to_numpy"):
        labels = [list(map(str, axis)) for axis in value.axes]
        return {"labels": labels, "values": plain(value.to_numpy())}
    if isinstance(value, dict):
        return {str(key): plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(entry) for entry in value]
    value = value.item() if isinstance(value, np.generic) else value
    return (None if np.isnan(value) else round(value, 10)) if isinstance(value, float) else value


def fields(value, names):
    return {name: getattr(value, name) for name in names.split()}


def signatures():
    def parameters(function):
        found = inspect.signature(function).parameters.values()
        simple = int | float | str | None
        return [
            [p.name, p.kind.name, repr(p.default) if isinstance(p.default, simple) else p.default is not p.empty]
            for p in found
        ]

    functions = {name: getattr(opa, name) for name in opa.__all__ if inspect.isfunction(getattr(opa, name))}
    functions |= {f"Study.{name}": getattr(opa.Study, name) for name in METHODS} | {"Question": opa.Question}
    return {name: parameters(function) for name, function in functions.items()}


def command(*words):
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(io.StringIO()):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
    return status, printed.getvalue()


def flags():
    names = ["serve", "solve", "certify", "report", "convert", "paper"]
    return {
        name: sorted(set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", command(name, "--help")[1].split("\n\n")[0])))
        for name in names
    }


def without_prose(data):
    return {key: value for key, value in data.items() if key != "notes"}


def analyses(study):
    result, compared = opa.solve(study), opa.compare(study)
    agreed = opa.agreement(result)
    tables = "alternatives attributes experts contributions z worst_ranks rank_factors"
    return {
        "result": fields(result, f"{tables} weights curves utility_factors can_rank"),
        "lottery": opa.solve(study, lottery={0.5: 0.4, 3: 0.6}).alternatives,
        "utility": fields(opa.utility(study, "Finance", "Cost"), "worst lower upper"),
        "certify": opa.certify(study).to_dict(),
        "dominance": opa.dominance(study),
        "noise": fields(opa.rank_noise(study, 1.5, draws=300, seed=3), "places spread stopping_draw"),
        "set size": fields(opa.set_size(study.with_model(set="cvar")), "weights z"),
        "sweep": opa.sweep(study, "delta").weights.iloc[::40],
        "compare": [compared.weights, compared.by_rank("Legal", "Cost"), compared.deviation("Legal")],
        "agreement": [
            agreed.overall,
            *([one.w, one.confidence] for one in (agreed.attributes, *agreed.alternatives.values())),
        ],
        "disputes": [str(dispute) for dispute in agreed.disputes],
        "bounds": opa.error_bounds(study, [2]).to_dict(),
        "g": opa.lipschitz_from_cara(3, 5),
    }


def edits(study):
    order = {"Hill": 1, "River": 2, "Metro": 3, "Lake": 4, "North": 5}
    reranked, texts = opa.rank_alternatives(study, "Finance", "Speed", order)
    clashing = study.with_statement("Finance", "Cost", opa.moment(lambda x: x < 1, 0.1, 5))
    back, _ = opa.rank_alternatives(reranked, "Finance", "Speed", study.expert("Finance").alternative_ranks["Speed"])
    return {
        "set aside": texts,
        "restored": opa.restore(back, "Finance", "Speed", 0).to_dict()["experts"][1],
        "conflicts": [fields(c, "expert attribute clash_text repair_text") for c in opa.find_conflicts(clashing)],
        "repaired": opa.repair(clashing).to_dict()["experts"][1],
    }


def files(study):
    seen = {}
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for suffix in ("json", "csv", "tsv", "xlsx"):
            path = Path(folder, f"study.{suffix}")
            opa.save_study(study, path)
            seen[suffix] = opa.solve(opa.load_study(path)).alternatives
        seen["csv text"] = Path(folder, "study.csv").read_text(encoding="utf-8-sig")
        seen["solve"] = without_prose(json.loads(command("solve", FILE, "--json", "--preset", "opa-r")[1]))
        seen["certify"] = json.loads(command("certify", FILE, "--json", "--disparity", "0")[1])
        seen["bad input"] = command("solve", FILE, "--alpha", "7")[0]
    return seen | {"format 1": opa.load_study(FILE).to_dict()}


def results():
    blank = made_up_study()
    asked = {
        name: answered(blank.with_elicitation(strategy=name, questions=3, checks=2))
        for name in ("random", "paper", "focused")
    }
    study = asked["random"]
    return plain(
        {
            "questions": {name: [e["answers"] for e in one.to_dict()["experts"]] for name, one in asked.items()},
            "models": {json.dumps(m): without_prose(opa.solve(study.with_model(**m)).to_dict()) for m in MODELS},
            "analyses": analyses(study),
            "edits": edits(study),
            "files": files(study),
        }
    )


if __name__ == "__main__":
    print(json.dumps({"names": opa.__all__, "signatures": signatures(), "flags": flags(), "results": results()}))
