"""A program written against the third release. `python -m tests.released.surface_3` prints what it sees, as JSON.

4d87114.json is its output at that commit. It uses only public names, and must never be changed to suit a later version.
"""

import json
import re
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

import opapr_core as opa
from tests.released.surface import MODELS, command, fields, plain, signatures, without_prose
from tests.released.surface_2 import COMMANDS

FILE = Path(__file__).with_name("format-3.json")


def made_up_study():
    """Two experts, and four attributes in two groups, of which two are measured."""

    def by_name(*entries):
        return dict(zip(["Kite", "Lark", "Wren", "Tern"], entries, strict=True))

    def expert(name, rank, groups, attributes, service, comfort):
        return {
            "name": name,
            "rank": rank,
            "group_ranks": dict(zip(["Money", "Use"], groups, strict=True)),
            "attribute_ranks": dict(zip(["Price", "Service", "Range", "Comfort"], attributes, strict=True)),
            "alternative_ranks": {"Service": by_name(*service), "Comfort": by_name(*comfort)},
        }

    prices, ranges = by_name(31000, 36500, 28000, 34000), by_name(240, 330, 180, 300)
    return opa.Study.from_dict(
        {
            "format": 3,
            "title": "Made-up vans",
            "attributes": [
                {"name": "Price", "group": "Money", "unit": "€", "better": "lower", "values": prices},
                {"name": "Service", "group": "Money", "useless_description": "No garage within reach"},
                {"name": "Range", "group": "Use", "unit": "km", "better": "higher", "values": ranges},
                {"name": "Comfort", "group": "Use"},
            ],
            "alternatives": [{"name": name} for name in prices],
            "experts": [
                expert("Buying", 1, (1, 2), (1, 2, 1, 2), (2, 1, 4, 3), (3, 1, 4, 2)),
                expert("Field", 2, (2, 1), (2, 1, 2, 1), (1, 3, 3, 2), (2, 4, 3, 1)),
            ],
        }
    )


def answered(study):
    """Answer every lottery from the curve u = level ** 0.6, and take the longer step of every trade-off."""
    for expert in study.expert_names:
        while q := opa.next_question(study, expert):
            if isinstance(q, opa.TradeOff):
                choice = "first" if q.first.high - q.first.low >= q.second.high - q.second.low else "second"
            else:
                choice = "sure" if q.sure**0.6 >= (1 - q.p) * q.low**0.6 + q.p * q.high**0.6 else "gamble"
            study = study.with_answer(expert, q, choice)
    return study


def with_exact_rankings(study):
    """This release takes every ranking to be exact. A later one may have to be told so."""
    with suppress(opa.StudyError):
        return study.with_elicitation(reliability=1)
    return study


def flags():
    usage = {name: command(*name.split(), "--help")[1].split("\n\n")[0] for name in [*COMMANDS, "recommend", "share"]}
    return {name: sorted(set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", text))) for name, text in usage.items()}


def edits(study):
    before = study.to_dict()["experts"][0]["alternative_ranks"]["Comfort"]
    reranked, texts = opa.rank_alternatives(study, "Buying", "Comfort", {"Kite": 1, "Lark": 4, "Wren": 2, "Tern": 3})
    back, _ = opa.rank_alternatives(reranked, "Buying", "Comfort", before)
    return {
        "count": len(texts),
        "reranked": reranked.to_dict()["experts"][0],
        "restored": opa.restore(back, "Buying", "Comfort", 0).to_dict()["experts"][0],
    }


def files(study):
    seen = {"format 3": opa.load_study(FILE).to_dict()}
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for suffix in ("csv", "xlsx"):
            opa.save_study(study, path := Path(folder, f"study.{suffix}"))
            seen[suffix] = opa.solve(opa.load_study(path)).alternatives
        seen["csv text"] = Path(folder, "study.csv").read_text(encoding="utf-8-sig")
        pdf, workbook = Path(folder, "report.pdf"), Path(folder, "results.xlsx")
        seen["report"] = command("report", FILE, "-o", pdf, "--lead", "weights", "--anonymous", "--no-appendix")[0]
        seen["results"] = command("convert", FILE, workbook, "--results")[0]
        seen["kinds"] = [pdf.read_bytes()[:4].hex(), workbook.read_bytes()[:2].hex()]
    return seen | {"recommend": dict.fromkeys(json.loads(command("recommend", FILE, "--json")[1]))}


def results():
    study = answered(made_up_study().with_elicitation(questions=2))
    stored = opa.load_study(FILE)
    result, recommendation = opa.solve(stored), opa.recommend(with_exact_rankings(stored))
    agreed, summary = opa.agreement(result), recommendation.to_dict()
    traded = answered(made_up_study().with_elicitation(questions=0, tradeoffs=3, confidence=0.9999))
    return plain(
        {
            "questions": [expert["answers"] for expert in study.to_dict()["experts"]],
            "trade-offs": [expert["tradeoffs"] for expert in traded.to_dict()["experts"]],
            "models": {json.dumps(m): without_prose(opa.solve(stored.with_model(**m)).to_dict()) for m in MODELS[:2]},
            "result": fields(result, "alternatives attributes groups experts contributions"),
            "agreement": [[one.w, one.confidence] for one in (agreed.groups, *agreed.within_groups.values())],
            "edits": edits(stored),
            "files": files(study),
            "importance": {"mean": summary.pop("importance"), "ranges": summary.pop("importance_ranges")},
            "sampled": {
                "recommend": summary,
                "places": recommendation.places,
                "chances": opa.chances(stored).to_dict(),
            },
        }
    )


if __name__ == "__main__":
    print(json.dumps({"names": opa.__all__, "signatures": signatures(), "flags": flags(), "results": results()}))
