"""The tables that the third release read rightly. `python -m tests.released.tables_3` prints what it reads, as JSON.

4d87114-tables.json is its output at that commit. The real matrices are not ours to ship, so it has only their digests.
"""

import hashlib
import json
import warnings

import opapr_core as opa
from tests.cases import FOLDER

VANS = {"lower": ["Price"], "higher": ["Range", "Load"]}
SAID = {
    "cases/brought/ratings.csv": {"scores": True},
    "cases/untidy/panel-ratings.csv": {"scores": True},
    "cases/untidy/two-questions.csv": {"pick": 2},
    "cases/brought/values-in-rank-table.csv": {"higher": ["Range km"], "lower": ["Price"]},
    "cases/untidy/numbered-alternatives.csv": {"lower": ["Cost", "Months"], "higher": ["Life"]},
    "cases/untidy/result-column.csv": VANS,
    "cases/untidy/weights-beside.csv": VANS,
}
"""What the user has to say of a file, where its README asks for that."""


def contents(name):
    """Return the names, facts and rankings that are read from a file beside the project."""
    with warnings.catch_warnings(action="ignore"):
        data = opa.load_study(FOLDER.parent / name, **SAID.get(name, {})).to_dict()
    data = {key: data[key] for key in ("attributes", "alternatives", "experts")}
    is_real = name.startswith("real/") or "zhengzhou" in name
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest() if is_real else data


if __name__ == "__main__":
    patterns = "cases/brought/*", "cases/untidy/*", "cases/grouped/*", "cases/zhengzhou*", "real/matrices/*"
    paths = sorted(path for pattern in patterns for path in FOLDER.parent.glob(pattern))
    names = [path.relative_to(FOLDER.parent).as_posix() for path in paths if path.suffix not in (".md", ".json")]
    names.remove("cases/untidy/pairwise.csv")  # which is rightly refused
    print(json.dumps({name: contents(name) for name in names}))
